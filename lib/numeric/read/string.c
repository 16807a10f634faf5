/*
 * A string is decoded from its leaves up: a fork decodes its two sides, and then merges them. That
 * needs only two buffers of the plane's size, which swap roles at each level. A string's result
 * goes to `to`. The strings within it put theirs side by side in its `spare`, and meanwhile use its
 * `to` as their own spare. Only a bitmap that is itself coded needs more room.
 */
#include "numeric/read/string.h"

#include "numeric/format.h"
#include "numeric/kernels/forks.h"
#include "numeric/kernels/tables.h"

struct string {
    size_t size;
    unsigned depth;
    uint8_t *to, *spare;
};

static const uint8_t *read_string(struct cursor *cursor, struct string string, struct arena arena);

/* The string of that size within `outer`, whose result goes to that offset in the spare buffer. */
static struct string within(struct string outer, size_t offset, size_t size)
{
    return (struct string){size, outer.depth + 1, outer.spare + offset, outer.to + offset};
}

static ALWAYS_INLINE bool read_kind(struct cursor *cursor, struct string string, uint32_t *kind)
{
    if (!fault_check(cursor->fault, cursor->at, "the depth of a string", string.depth, 1,
                     STRING_MAX_DEPTH) ||
        !fault_check(cursor->fault, cursor->at, "the size of a string, after so many others",
                     string.size, 0, cursor->allowance) ||
        !cursor_number(cursor, kind, 1, "the kind of a string", 0, STRING_STORED))
        return false;
    cursor->allowance -= string.size;
    return true;
}

/* Reads a table of 0 bits, and returns its one value without repeating it. */
static const uint8_t *read_sole_value(struct cursor *cursor, struct string string)
{
    return read_kind(cursor, string, &(uint32_t){0}) ? cursor_take(cursor, 1) : NULL;
}

static const uint8_t *read_table(struct cursor *cursor, struct string string, unsigned bits,
                                 struct arena arena)
{
    const uint8_t *const values = cursor_take(cursor, (size_t)1 << bits);
    if (!values)
        return NULL;
    if (bits == 0)
        return memset(string.to, *values, string.size);
    const uint8_t *const indexes =
        read_string(cursor, within(string, 0, packed_size(string.size, bits)), arena);
    if (!indexes)
        return NULL;
    table_unpack(string.to, string.size, indexes, bits, values);
    return string.to;
}

static const uint8_t *read_fork(struct cursor *cursor, struct string string, struct arena arena)
{
    struct string bits = within(string, 0, packed_size(string.size, 1));
    struct arena rest = arena;
    bits.to = arena_take(&rest, bits.size);
    const uint8_t *const bitmap = read_string(cursor, bits, rest);
    if (!bitmap)
        return NULL;
    if (bitmap == bits.to) /* a stored bitmap stays in the piece, and needs no room */
        arena = rest;

    const size_t rights = bitmap_ones(bitmap, string.size), lefts = string.size - rights;
    /* A left side of one value is common, and merges faster if it is never written out. */
    const bool left_repeats = lefts > 0 && cursor_next_is(cursor, 0);
    const uint8_t *const left = left_repeats ? read_sole_value(cursor, within(string, 0, lefts))
                                             : read_string(cursor, within(string, 0, lefts), arena);
    if (!left)
        return NULL;
    const uint8_t *const right = read_string(cursor, within(string, lefts, rights), arena);
    if (!right)
        return NULL;
    fork_merge(string.to, string.size, bitmap, left, right, left_repeats);
    return string.to;
}

static const uint8_t *read_string(struct cursor *cursor, struct string string, struct arena arena)
{
    uint32_t kind = 0;
    if (string.size == 0)
        return string.to;
    if (!read_kind(cursor, string, &kind))
        return NULL;
    if (kind == STRING_STORED)
        return cursor_take(cursor, string.size);
    if (kind == STRING_FORK)
        return read_fork(cursor, string, arena);
    return read_table(cursor, string, kind, arena);
}

const uint8_t *string_read(struct cursor *cursor, uint8_t *to, uint8_t *spare, size_t size,
                           struct arena arena)
{
    return read_string(cursor, (struct string){size, 1, to, spare}, arena);
}
