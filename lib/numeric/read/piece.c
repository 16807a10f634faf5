/* Each function here decodes a column into dense elements, with ARENA_SLACK after them. */
#include "numeric/read/piece.h"

#include "codec/kernels/crc32c.h"
#include "numeric/kernels/decimals.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/planes.h"
#include "numeric/read/string.h"
#include "numeric/read/version1.h"

struct elements {
    uint8_t *bytes;
    size_t count;
    unsigned size;
};

static bool read_column(struct cursor *cursor, struct elements to, enum column_kind last_kind,
                        struct arena arena);

static struct elements take_elements(struct arena *arena, size_t count, unsigned size)
{
    return (struct elements){arena_take(arena, count * size), count, size};
}

static bool read_planes(struct cursor *cursor, struct elements to, enum mapping mapping,
                        struct arena arena)
{
    const uint8_t *planes[ELEMENT_MAX_SIZE] = {NULL};
    for (unsigned i = 0; i < to.size; i++) {
        struct arena rest = arena;
        uint8_t *const room = arena_take(&rest, to.count);
        /* The elements' own place is free so far. A sole plane goes there, and others use it. */
        planes[i] = to.size == 1 ? string_read(cursor, to.bytes, room, to.count, rest)
                                 : string_read(cursor, room, to.bytes, to.count, rest);
        if (!planes[i])
            return false;
        if (planes[i] == room)
            arena = rest;
    }
    if (planes[0] != to.bytes || mapping != MAP_NOTHING)
        planes_join(to.bytes, planes, to.count, to.size, mapping);
    return true;
}

static bool read_differences(struct cursor *cursor, struct elements to, struct arena arena)
{
    uint32_t count = 0, lags[MAX_LAGS];
    if (!cursor_number(cursor, &count, 1, "the number of lags", 1, MAX_LAGS))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (!cursor_number(cursor, &lags[i], 2, "a lag", 1, UINT16_MAX))
            return false;
    if (!read_planes(cursor, to, MAP_ZIGZAG, arena))
        return false;
    while (count > 0)
        elements_sum(to.bytes, to.count, to.size, lags[--count]);
    return true;
}

/* Most decimals need no correction. Each of those planes is then two zeros: a table of just 0. */
static bool add_corrections(struct cursor *cursor, struct elements to, struct arena arena)
{
    static const uint8_t none[2 * ELEMENT_MAX_SIZE];
    const size_t length = (size_t)2 * to.size, size = to.count * to.size;
    if (size > 0 && size <= cursor->allowance && length <= cursor->length - cursor->at &&
        memcmp(cursor->piece + cursor->at, none, length) == 0) {
        cursor->allowance -= size;
        return cursor_take(cursor, length);
    }
    const struct elements corrections = take_elements(&arena, to.count, to.size);
    if (!read_planes(cursor, corrections, MAP_ZIGZAG, arena))
        return false;
    elements_add(to.bytes, corrections.bytes, to.count, to.size);
    return true;
}

static bool read_decimals(struct cursor *cursor, struct elements to, struct arena arena)
{
    const size_t start = cursor->at;
    uint32_t power = 0, crc = 0;
    if (!cursor_number(cursor, &power, 1, "the power of ten", 0, decimals_max_power(to.size)) ||
        !cursor_number(cursor, &crc, 4, "the CRC of decimals", 0, UINT32_MAX) ||
        !read_column(cursor, to, COLUMN_DIFFERENCES, arena))
        return false;
    decimals_to_floats(to.bytes, to.bytes, to.count, to.size, power);
    return add_corrections(cursor, to, arena) &&
           fault_check(cursor->fault, start + 1, "the CRC of decimals",
                       crc32c(0, to.bytes, to.count * to.size), crc, crc);
}

static bool read_dictionary(struct cursor *cursor, struct elements to, struct arena arena)
{
    const size_t start = cursor->at;
    uint32_t last = 0;
    if (!cursor_number(cursor, &last, 2, "a dictionary's last index", 0, UINT16_MAX) ||
        !fault_check(cursor->fault, start, "a dictionary's entries", last + 1, 0, to.count))
        return false;
    const struct elements entries = take_elements(&arena, last + 1, to.size);
    if (!read_column(cursor, entries, COLUMN_DIFFERENCES, arena))
        return false;
    const struct elements indexes =
        take_elements(&arena, to.count, dictionary_index_size(entries.count));
    if (!read_column(cursor, indexes, COLUMN_DIFFERENCES, arena) ||
        !fault_check(cursor->fault, start, "an index into a dictionary",
                     elements_greatest(indexes.bytes, to.count, indexes.size), 0, last))
        return false;
    elements_look_up(to.bytes, entries.bytes, to.size, indexes.bytes, indexes.size, to.count);
    return true;
}

static bool read_column(struct cursor *cursor, struct elements to, enum column_kind last_kind,
                        struct arena arena)
{
    uint32_t kind = 0;
    if (!cursor_number(cursor, &kind, 1, "the kind of a column", 0, last_kind))
        return false;
    const unsigned least_size = kind == COLUMN_DECIMALS ? 4 : kind == COLUMN_DICTIONARY ? 2 : 1;
    if (!fault_check(cursor->fault, cursor->at - 1,
                     "the size of an element, for this kind of column", to.size, least_size,
                     ELEMENT_MAX_SIZE))
        return false;
    switch (kind) {
    case COLUMN_PLAIN:
        return read_planes(cursor, to, MAP_NOTHING, arena);
    case COLUMN_ROTATED:
        return read_planes(cursor, to, MAP_ROTATE, arena);
    case COLUMN_DIFFERENCES:
        return read_differences(cursor, to, arena);
    case COLUMN_DECIMALS:
        return read_decimals(cursor, to, arena);
    default:
        return read_dictionary(cursor, to, arena);
    }
}

/* A sole column is decoded where it belongs. */
static bool place_column(struct cursor *cursor, uint8_t *to, struct column column,
                         struct arena arena)
{
    const struct elements elements =
        column.stride == column.size
            ? (struct elements){to + column.start, column.count, column.size}
            : take_elements(&arena, column.count, column.size);
    if (!read_column(cursor, elements, COLUMN_DICTIONARY, arena))
        return false;
    if (!column_is_dense(column))
        elements_copy(to, column, elements.bytes, dense_column(column.count, column.size));
    return true;
}

bool numeric_decode(uint8_t *to, const struct numeric_header *header, const uint8_t *piece,
                    struct arena arena, struct numeric_fault *fault)
{
    if (header->version == 1)
        return version1_decode(to, piece, arena, fault);
    const struct layout layout = header->layout;
    const size_t size = header->size, tail = layout_tail(layout, size);
    struct cursor cursor = {piece, NUMERIC_HEADER_SIZE, header->length,
                            STRING_BYTES_PER_BYTE * size + STRING_BYTES_EXTRA, fault};
    const uint8_t *const ends = cursor_take(&cursor, layout.head + tail);
    if (!ends)
        return false;
    for (unsigned i = 0; i < layout.columns; i++)
        if (!place_column(&cursor, to, layout_column(layout, size, i), arena))
            return false;
    memcpy(to, ends, layout.head);
    memcpy(to + size - tail, ends + layout.head, tail);
    return fault_check(fault, cursor.at, "the length of the header and the columns", cursor.at,
                       header->length, header->length);
}
