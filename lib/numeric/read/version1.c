#include "numeric/read/version1.h"

#include <stdio.h>

#include "format/header.h"
#include "format/nameless.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/planes.h"

/* In the header, and then in each plane's entry there. */
enum { WIDTH_AT = 7, SHIFTED_AT = 8, SIZE_AT = 9, ENTRIES_AT = 13 };
enum { METHOD_AT = 0, DIFFERENCES_AT = 1, LENGTH_AT = 2, ENTRY_SIZE = 6 };
enum { PLANE_STORED, PLANE_CONSTANT, PLANE_CODED };

struct plane {
    unsigned method, differences;
    size_t length;       /* of its body */
    struct column bytes; /* where they go */
};

static size_t size_of(const uint8_t *piece)
{
    return (size_t)number_load(piece + SIZE_AT, 4);
}

/* That of the plane after the last is where the first body starts. */
static size_t entry_at(unsigned number)
{
    return ENTRIES_AT + (size_t)ENTRY_SIZE * number;
}

static struct plane plane_of(const uint8_t *piece, unsigned number)
{
    const uint8_t *const entry = piece + entry_at(number);
    const struct layout layout = {.element_size = 1, .columns = piece[WIDTH_AT]};
    return (struct plane){entry[METHOD_AT], entry[DIFFERENCES_AT],
                          (size_t)number_load(entry + LENGTH_AT, 4),
                          layout_column(layout, size_of(piece), number)};
}

static bool check_plane(struct plane plane, size_t at, struct numeric_fault *fault)
{
    /* No sensible code takes 32 bits for a byte, so this bounds a reader's memory at no cost. */
    const size_t longest_coded = 4 * plane.bytes.count + (size_t)2 * HEADER_MAX_SIZE;
    const size_t least = plane.method == PLANE_STORED ? plane.bytes.count : 1;
    return fault_check(fault, at, "a plane's method", plane.method, PLANE_STORED, PLANE_CODED) &&
           fault_check(fault, at + DIFFERENCES_AT, "a plane's number of differences",
                       plane.differences, 0, 2) &&
           fault_check(fault, at + LENGTH_AT, "the length of a plane's body", plane.length, least,
                       plane.method == PLANE_CODED ? longest_coded : least);
}

bool version1_read_header(struct numeric_header *header, const uint8_t *piece, size_t size,
                          struct numeric_fault *fault)
{
    header->length = ENTRIES_AT;
    if (size < header->length)
        return true;
    const unsigned width = piece[WIDTH_AT];
    header->size = size_of(piece);
    if (!fault_check(fault, WIDTH_AT, "the width", width, 1, NUMERIC_MAX_WIDTH) ||
        !fault_check(fault, SHIFTED_AT, "the flag for a shift", piece[SHIFTED_AT], 0, 1) ||
        !fault_check(fault, SIZE_AT, "the size", header->size, 0, NUMERIC_MAX_SIZE))
        return false;
    header->length = entry_at(width);
    for (unsigned i = 0; size >= entry_at(width) && i < width; i++) {
        if (!check_plane(plane_of(piece, i), entry_at(i), fault))
            return false;
        header->length += plane_of(piece, i).length;
    }
    return true;
}

static bool decode_body(uint8_t *to, struct plane plane, const uint8_t *piece, size_t at,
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

/* By one bit, as a single little-endian number. */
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
    const uint8_t *planes[NUMERIC_MAX_WIDTH];
    size_t at = entry_at(width);
    for (unsigned i = 0; i < width; i++) {
        const struct plane plane = plane_of(piece, i);
        uint8_t *const bytes = width > 1 ? arena_take(&arena, plane.bytes.count) : to;
        if (!decode_body(bytes, plane, piece, at, arena, fault))
            return false;
        for (unsigned round = 0; round < plane.differences; round++)
            elements_sum(bytes, plane.bytes.count, 1, 1);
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
