/* Coding one plane of a column as a string. */
#ifndef NUMERIC_WRITE_STRING_H
#define NUMERIC_WRITE_STRING_H

#include "numeric/arena.h"

/*
 * Returns the end of the string, which is at most one byte longer than the plane. It is stored
 * unless a code saves `least_saving` bytes. While it tries, it may use 4 times the size at `to`,
 * and 5 times in the arena, with a few KiB more in each.
 */
uint8_t *string_write(uint8_t *to, const uint8_t *bytes, size_t size, size_t least_saving,
                      struct arena arena);

#endif
