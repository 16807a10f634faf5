#include "numeric/read/version1.h"

#include <stdio.h>

#include "format/header.h"
#include "format/nameless.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/planes.h"
#include "numeric/kernels/sums.h"

/* The offsets of the header's fields. The header ends with an entry for each plane. */
enum { WIDTH_AT = 7, SHIFTED_AT = 8, SIZE_AT = 9, ENTRIES_AT = 13 };
/* The offsets within an entry. */
enum { METHOD_AT = 0, DIFFERENCES_AT = 1, LENGTH_AT = 2, ENTRY_SIZE = 6 };
enum { PLANE_STORED, PLANE_CONSTANT, PLANE_CODED };

struct plane_entry {
    unsigned method, differences;
    size_t length;       /* of its body */
    struct column bytes; /* where the plane's bytes go in the plain data */
};

static size_t size_of(const uint8_t *piece)
{
    return (size_t)number_load(piece + SIZE_AT, 4);
}

/* Where a plane's entry starts. The bodies follow the entries, so they start at entry_at(width). */
static size_t entry_at(unsigned number)
{
    return ENTRIES_AT + (size_t)ENTRY_SIZE * number;
}

static struct column plane_bytes(const uint8_t *piece, unsigned number)
{
    const struct layout layout = {.element_size = 1, .columns = piece[WIDTH_AT]};
    return layout_column(layout, size_of(piece), number);
}

static struct plane_entry plane_of(const uint8_t *piece, unsigned number)
{
    const uint8_t *const entry = piece + entry_at(number);
    return (struct plane_entry){entry[METHOD_AT], entry[DIFFERENCES_AT],
                                (size_t)number_load(entry + LENGTH_AT, 4),
                                plane_bytes(piece, number)};
}

static bool check_entry(struct header_part part, unsigned number)
{
    const size_t at = entry_at(number), size = plane_bytes(part.bytes, number).count;
    const uint64_t method = field_load(part, at + METHOD_AT, 1);
    /* No sensible code takes 32 bits for a byte, so this bounds a reader's memory at no cost. */
    const size_t longest_coded = 4 * size + (size_t)2 * HEADER_MAX_SIZE;
    const size_t least = method == PLANE_STORED ? size : 1;
    return field_check(part, at + METHOD_AT, 1, "a plane's method", 0, PLANE_CODED) &&
           field_check(part, at + DIFFERENCES_AT, 1, "a plane's number of differences", 0, 2) &&
           field_check(part, at + LENGTH_AT, 4, "the length of a plane's body", least,
                       method == PLANE_CODED ? longest_coded : least);
}

bool version1_read_header(struct numeric_header *header, const uint8_t *piece, size_t size,
                          struct numeric_fault *fault)
{
    const struct header_part part = {piece, size, fault};
    header->length = ENTRIES_AT;
    header->size = (size_t)field_load(part, SIZE_AT, 4);
    if (!field_check(part, WIDTH_AT, 1, "the width", 1, OLD_MAX_WIDTH) ||
        !field_check(part, SHIFTED_AT, 1, "the flag for a shift", 0, 1) ||
        !field_check(part, SIZE_AT, 4, "the size", 0, NUMERIC_MAX_SIZE))
        return false;
    if (size < ENTRIES_AT)
        return true;
    const unsigned width = piece[WIDTH_AT];
    header->length = entry_at(width);
    for (unsigned i = 0; i < width; i++) {
        if (!check_entry(part, i))
            return false;
        if (size >= entry_at(width))
            header->length += plane_of(piece, i).length;
    }
    return true;
}

static bool decode_body(uint8_t *to, struct plane_entry plane, const uint8_t *piece, size_t at,
                        struct arena arena, struct numeric_fault *fault)
{
    const size_t size = plane.bytes.count;
    if (plane.method == PLANE_STORED)
        return memcpy(to, piece + at, size);
    if (plane.method == PLANE_CONSTANT)
        return memset(to, piece[at], size);
    const struct nameless decoded = nameless_decode(
        arena_take(&arena, sizeof(struct block_decoder)), piece + at, plane.length, to, size);
    if (nameless_fills(decoded, plane.length))
        return fault_check(fault, at, "the size of a coded plane", decoded.size, size, size);
    fault->at = at;
    snprintf(fault->text, sizeof fault->text,
             "a coded plane: found no sound archive, or too long a one, expected one of %zu bytes",
             size);
    return false;
}

/* Rotates all the bytes by one bit, as if they were a single little-endian number. */
static void rotate_right(uint8_t *bytes, size_t size)
{
    const uint8_t first = size > 0 ? bytes[0] : 0;
    size_t at = 0;
    for (; at + 8 < size; at += 8)
        word_store(bytes + at, word_load(bytes + at) >> 1 | (uint64_t)bytes[at + 8] << 63);
    for (; at < size; at++)
        bytes[at] = (uint8_t)(bytes[at] >> 1 | (at + 1 < size ? bytes[at + 1] : first) << 7);
}

bool version1_decode(uint8_t *to, const uint8_t *piece, struct arena arena,
                     struct numeric_fault *fault)
{
    const unsigned width = piece[WIDTH_AT];
    const size_t size = size_of(piece);
    const bool joins_at_once = (width == 2 || width == 4 || width == 8) && size % width == 0;
    const uint8_t *planes[OLD_MAX_WIDTH];
    size_t at = entry_at(width);
    for (unsigned i = 0; i < width; i++) {
        const struct plane_entry plane = plane_of(piece, i);
        uint8_t *const bytes = width > 1 ? arena_take(&arena, plane.bytes.count) : to;
        if (!decode_body(bytes, plane, piece, at, arena, fault))
            return false;
        for (unsigned round = 0; round < plane.differences; round++)
            sums_along(bytes, plane.bytes.count, 1, 1);
        if (width > 1 && !joins_at_once)
            elements_copy(to, plane.bytes, bytes, dense_column(plane.bytes.count, 1));
        planes[i] = bytes;
        at += plane.length;
    }
    if (joins_at_once)
        planes_join(to, planes, size / width, width, MAP_NOTHING);
    if (piece[SHIFTED_AT])
        rotate_right(to, size);
    return true;
}
