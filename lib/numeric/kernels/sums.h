/* Running sums of dense elements, which undo their differences. */
#ifndef NUMERIC_KERNELS_SUMS_H
#define NUMERIC_KERNELS_SUMS_H

#include <stddef.h>
#include <stdint.h>

/*
 * From the front, adds to each element the finished one that is `lag` before it, if there is one.
 * Nothing past the end of the buffer is touched.
 */
void sums_along(uint8_t *elements, size_t count, unsigned size, size_t lag);

#endif
