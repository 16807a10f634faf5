/* Decoding a string: one plane of a column, with all the strings within it. */
#ifndef NUMERIC_READ_STRING_H
#define NUMERIC_READ_STRING_H

#include "numeric/arena.h"
#include "numeric/read/cursor.h"

/*
 * Returns where the string's bytes are: at `to` or, if they are stored, in the piece. NULL if the
 * string is damaged. `to` and `spare` each have room for `size` bytes and ARENA_SLACK, and
 * ARENA_SLACK bytes after the piece must be readable. The arena needs 2.5 times the size: each of
 * up to 20 nested forks may keep a bitmap there, of an eighth of the size.
 */
const uint8_t *string_read(struct cursor *cursor, uint8_t *to, uint8_t *spare, size_t size,
                           struct arena arena);

#endif
