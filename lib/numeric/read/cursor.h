/* A place in a piece that is being decoded. No field is taken from beyond the piece's end. */
#ifndef NUMERIC_READ_CURSOR_H
#define NUMERIC_READ_CURSOR_H

#include "codec/bits/word.h"
#include "numeric/fault.h"

struct cursor {
    const uint8_t *piece;
    size_t at, length;
    /* How many more bytes the piece's strings may hold. This bounds the time a forgery can take. */
    size_t allowance;
    struct numeric_fault *fault;
};

/* Moves past that many bytes, and returns them. NULL if the piece ends first. */
static inline const uint8_t *cursor_take(struct cursor *cursor, size_t size)
{
    if (!fault_check(cursor->fault, cursor->at, "the bytes that a field needs", size, 0,
                     cursor->length - cursor->at))
        return NULL;
    cursor->at += size;
    return cursor->piece + cursor->at - size;
}

static inline bool cursor_next_is(const struct cursor *cursor, uint8_t byte)
{
    return cursor->at < cursor->length && cursor->piece[cursor->at] == byte;
}

/* Moves past a number of `size` bytes, which must be within that range. */
static ALWAYS_INLINE bool cursor_number(struct cursor *cursor, uint32_t *number, unsigned size,
                                        const char *field, uint64_t least, uint64_t most)
{
    const uint8_t *const bytes = cursor_take(cursor, size);
    *number = bytes ? (uint32_t)number_load(bytes, size) : 0;
    return bytes && fault_check(cursor->fault, cursor->at - size, field, *number, least, most);
}

#endif
