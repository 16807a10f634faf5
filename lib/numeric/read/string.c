/*
 * Two buffers of the plane's size take turns. The strings within a string are decoded into its
 * spare buffer, and use its own as their spare. Only a coded bitmap needs more room.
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

static struct string within(struct string outer, size_t offset, size_t size)
{
    return (struct string){size, outer.depth + 1, outer.spare + offset, outer.to + offset};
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
    if (bitmap == bits.to)
        arena = rest;

    const size_t rights = bitmap_ones(bitmap, string.size), lefts = string.size - rights;
    const uint8_t *const left = read_string(cursor, within(string, 0, lefts), arena);
    const uint8_t *const right =
        left ? read_string(cursor, within(string, lefts, rights), arena) : NULL;
    if (!right)
        return NULL;
    fork_merge(string.to, string.size, bitmap, left, right);
    return string.to;
}

static const uint8_t *read_string(struct cursor *cursor, struct string string, struct arena arena)
{
    uint32_t kind = 0;
    if (string.size == 0)
        return string.to;
    if (!fault_check(cursor->fault, cursor->at, "the depth of a string", string.depth, 1,
                     STRING_MAX_DEPTH) ||
        !fault_check(cursor->fault, cursor->at, "the size of a string, after so many others",
                     string.size, 0, cursor->allowance) ||
        !cursor_number(cursor, &kind, 1, "the kind of a string", 0, STRING_STORED))
        return NULL;
    cursor->allowance -= string.size;
    return kind == STRING_STORED ? cursor_take(cursor, string.size)
           : kind == STRING_FORK ? read_fork(cursor, string, arena)
                                 : read_table(cursor, string, kind, arena);
}

const uint8_t *string_read(struct cursor *cursor, uint8_t *to, uint8_t *spare, size_t size,
                           struct arena arena)
{
    return read_string(cursor, (struct string){size, 1, to, spare}, arena);
}
