/* Knowing other formats by their first bytes, to say what a file is instead of what it is not. */
#ifndef FORMAT_FOREIGN_H
#define FORMAT_FOREIGN_H

#include <stddef.h>
#include <stdint.h>

/* Such as "a gzip file", or NULL. */
const char *foreign_format(const uint8_t *bytes, size_t size);

#endif
