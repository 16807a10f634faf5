/*
 * There is a function for each kind of column. Each decodes into dense elements, which have
 * ARENA_SLACK after them, and returns false once it has filled in the cursor's fault.
 */
#include "numeric/read/piece.h"

#include "codec/kernels/crc32c.h"
#include "numeric/columns.h"
#include "numeric/kernels/decimals.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/multiples.h"
#include "numeric/kernels/planes.h"
#include "numeric/kernels/sums.h"
#include "numeric/read/string.h"
#include "numeric/read/version1.h"

struct elements {
    uint8_t *bytes;
    size_t count;
    unsigned size;
};

struct reading {
    struct cursor cursor;
    unsigned version;
    uint8_t *const *columns; /* the dense elements of each */
    unsigned finished;       /* how many columns have been decoded */
};

static bool read_column(struct reading *reading, struct elements to, enum column_kind last_kind,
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
        /*
         * A string needs two buffers: one for its bytes, and a spare. Until the planes are joined,
         * the elements' buffer can be the spare. If elements are single bytes, their only plane is
         * decoded straight into that buffer instead.
         */
        planes[i] = to.size == 1 ? string_read(cursor, to.bytes, room, to.count, rest)
                                 : string_read(cursor, room, to.bytes, to.count, rest);
        if (!planes[i])
            return false;
        if (planes[i] == room) /* a stored plane stays in the piece, and takes no room */
            arena = rest;
    }
    if (planes[0] != to.bytes || mapping != MAP_NOTHING)
        planes_join(to.bytes, planes, to.count, to.size, mapping);
    return true;
}

static bool read_differences(struct reading *reading, struct elements to, struct arena arena)
{
    struct cursor *const cursor = &reading->cursor;
    const unsigned least_count = reading->version >= 3 ? 0 : 1;
    uint32_t count = 0, lags[MAX_LAGS];
    if (!cursor_number(cursor, &count, 1, "the number of lags", least_count, MAX_LAGS))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (!cursor_number(cursor, &lags[i], 2, "a lag", 1, UINT16_MAX))
            return false;
    if (!read_planes(cursor, to, MAP_ZIGZAG, arena))
        return false;
    while (count > 0)
        sums_along(to.bytes, to.count, to.size, lags[--count]);
    return true;
}

/*
 * Most decimals need no correction. Each plane of corrections is then a table of the one value 0,
 * which is written as two zeros. Such planes are skipped, rather than decoded and added.
 */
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

static bool read_decimals(struct reading *reading, struct elements to, struct arena arena)
{
    struct cursor *const cursor = &reading->cursor;
    const size_t start = cursor->at;
    uint32_t power = 0, crc = 0;
    if (!cursor_number(cursor, &power, 1, "the power of ten", 0, decimals_max_power(to.size)) ||
        !cursor_number(cursor, &crc, 4, "the CRC of decimals", 0, UINT32_MAX) ||
        !read_column(reading, to, COLUMN_DIFFERENCES, arena))
        return false;
    decimals_to_floats(to.bytes, to.bytes, to.count, to.size, power);
    return add_corrections(cursor, to, arena) &&
           fault_check(cursor->fault, start + 1, "the CRC of decimals",
                       crc32c(0, to.bytes, to.count * to.size), crc, crc);
}

static bool read_dictionary(struct reading *reading, struct elements to, struct arena arena)
{
    struct cursor *const cursor = &reading->cursor;
    const size_t start = cursor->at;
    uint32_t last = 0;
    if (!cursor_number(cursor, &last, 2, "a dictionary's last index", 0, UINT16_MAX) ||
        !fault_check(cursor->fault, start, "a dictionary's entries", last + 1, 0, to.count))
        return false;
    const struct elements entries = take_elements(&arena, last + 1, to.size);
    if (!read_column(reading, entries, COLUMN_DIFFERENCES, arena))
        return false;
    const struct elements indexes =
        take_elements(&arena, to.count, dictionary_index_size(entries.count));
    if (!read_column(reading, indexes, COLUMN_DIFFERENCES, arena) ||
        !fault_check(cursor->fault, start, "an index into a dictionary",
                     elements_greatest(indexes.bytes, to.count, indexes.size), 0, last))
        return false;
    elements_look_up(to.bytes, entries.bytes, to.size, indexes.bytes, indexes.size, to.count);
    return true;
}

static bool read_relative(struct reading *reading, struct elements to, struct arena arena)
{
    struct cursor *const cursor = &reading->cursor;
    uint32_t distance = 0;
    if (reading->finished == 0)
        return fault_refuse(cursor->fault, cursor->at - 1, "the first column cannot be relative");
    if (!cursor_number(cursor, &distance, 1, "the distance to an earlier column", 1,
                       reading->finished))
        return false;
    if (cursor->at < cursor->length && cursor->piece[cursor->at] == COLUMN_RELATIVE)
        return fault_refuse(cursor->fault, cursor->at, "a relative column cannot hold another");
    if (!read_column(reading, to, COLUMN_MULTIPLES, arena))
        return false;
    /* No column is longer than an earlier one. */
    elements_add(to.bytes, reading->columns[reading->finished - distance], to.count, to.size);
    return true;
}

static bool read_multiples(struct reading *reading, struct elements to, struct arena arena)
{
    const uint8_t *const factor = cursor_take(&reading->cursor, to.size);
    if (!factor || !read_column(reading, to, COLUMN_DIFFERENCES, arena))
        return false;
    const struct elements remainders = take_elements(&arena, to.count, to.size);
    if (!read_column(reading, remainders, COLUMN_DIFFERENCES, arena))
        return false;
    multiples_join(to.bytes, remainders.bytes, to.count, to.size, number_load(factor, to.size));
    return true;
}

static bool read_column(struct reading *reading, struct elements to, enum column_kind last_kind,
                        struct arena arena)
{
    struct cursor *const cursor = &reading->cursor;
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
        return read_differences(reading, to, arena);
    case COLUMN_DECIMALS:
        return read_decimals(reading, to, arena);
    case COLUMN_DICTIONARY:
        return read_dictionary(reading, to, arena);
    case COLUMN_RELATIVE:
        return read_relative(reading, to, arena);
    default:
        return read_multiples(reading, to, arena);
    }
}

bool numeric_decode(uint8_t *to, const struct numeric_header *header, const uint8_t *piece,
                    struct arena arena, struct numeric_fault *fault)
{
    if (header->version == 1)
        return version1_decode(to, piece, arena, fault);
    const struct layout layout = header->layout;
    const size_t size = header->size, tail = layout_tail(layout, size);
    const size_t allowance = STRING_BYTES_PER_BYTE * size + STRING_BYTES_EXTRA;
    const enum column_kind last_kind = header->version >= 3 ? COLUMN_MULTIPLES : COLUMN_DICTIONARY;
    uint8_t *columns[NUMERIC_MAX_WIDTH];
    struct reading reading = {{piece, NUMERIC_HEADER_SIZE, header->length, allowance, fault},
                              header->version,
                              columns,
                              0};
    const uint8_t *const ends = cursor_take(&reading.cursor, layout.head + tail);
    if (!ends)
        return false;

    if (layout.columns == 1) /* a sole column is decoded where it belongs */
        columns[0] = to + layout.head;
    else
        columns_take(columns, layout, size, &arena);
    for (; reading.finished < layout.columns; reading.finished++) {
        const struct column column = layout_column(layout, size, reading.finished);
        const struct elements elements = {columns[reading.finished], column.count, column.size};
        if (!read_column(&reading, elements, last_kind, arena))
            return false;
    }
    columns_to_plain(to, columns, layout, size);
    memcpy(to, ends, layout.head);
    memcpy(to + size - tail, ends + layout.head, tail);
    return fault_check(fault, reading.cursor.at, "the length of the header and the columns",
                       reading.cursor.at, header->length, header->length);
}
