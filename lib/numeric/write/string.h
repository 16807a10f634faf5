/* Coding one plane of a column as a string. */
#ifndef NUMERIC_WRITE_STRING_H
#define NUMERIC_WRITE_STRING_H

#include "numeric/arena.h"
#include "numeric/write/tree.h"

/*
 * Returns the end of the string, which is at most one byte longer than the plane. While it tries,
 * it may use 4 times the size at `to`, and 5 times in the arena, with a few KiB more in each. If
 * the plane's least saving is its whole size, no tree is tried.
 */
uint8_t *string_write(uint8_t *to, struct plane plane, struct arena arena);

#endif
