#include "format/numeric.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "codec/kernels/planes.h"
#include "format/header.h"

enum { VERSION_AT = 6, WIDTH_AT = 7, SHIFTED_AT = 8, SIZE_AT = 9 };
enum { DIFFERENCES_AT = 1, LENGTH_AT = 2 };
enum { VERSION = 1 };

/* No header starts with nine ones, in any bit order. */
static const uint8_t magic[NUMERIC_MAGIC_SIZE] = {0xff, 0xff, 'H', 'U', 'F', 'N'};

bool numeric_has_magic(const uint8_t *bytes, size_t size)
{
    return size >= sizeof magic && memcmp(bytes, magic, sizeof magic) == 0;
}

static void write_number(uint8_t *to, uint32_t value)
{
    for (unsigned i = 0; i < sizeof value; i++)
        to[i] = (uint8_t)(value >> (8 * i));
}

static uint32_t read_number(const uint8_t *from)
{
    return from[0] | (uint32_t)from[1] << 8 | (uint32_t)from[2] << 16 | (uint32_t)from[3] << 24;
}

void numeric_header_write(uint8_t *to, const struct numeric_header *header)
{
    memcpy(to, magic, sizeof magic);
    to[VERSION_AT] = VERSION;
    to[WIDTH_AT] = (uint8_t)header->width;
    to[SHIFTED_AT] = header->is_shifted;
    write_number(to + SIZE_AT, header->size);
    for (unsigned i = 0; i < header->width; i++) {
        uint8_t *const fields = to + numeric_header_size(i);
        fields[0] = (uint8_t)header->planes[i].method;
        fields[DIFFERENCES_AT] = (uint8_t)header->planes[i].differences;
        write_number(fields + LENGTH_AT, header->planes[i].length);
    }
}

bool numeric_fail(struct numeric_fault *fault, size_t at, const char *field, uint64_t found,
                  uint64_t least, uint64_t most)
{
    char range[32] = "";
    if (most > least)
        snprintf(range, sizeof range, " to %" PRIu64, most);
    fault->at = at;
    snprintf(fault->text, sizeof fault->text, "%s: found %" PRIu64 ", expected %" PRIu64 "%s",
             field, found, least, range);
    return false;
}

static bool check(struct numeric_fault *fault, size_t at, const char *field, uint64_t found,
                  uint64_t least, uint64_t most)
{
    return (found >= least && found <= most) || numeric_fail(fault, at, field, found, least, most);
}

static bool read_plane(struct plane *plane, const uint8_t *bytes, size_t at, size_t size,
                       struct numeric_fault *fault)
{
    *plane = (struct plane){(enum plane_method)bytes[at], bytes[at + DIFFERENCES_AT],
                            read_number(bytes + at + LENGTH_AT)};
    /* No sensible code takes 32 bits for a byte, so this bounds a reader's memory at no cost. */
    const size_t longest_coded = 4 * size + (size_t)2 * HEADER_MAX_SIZE;
    const size_t least = plane->method == PLANE_STORED ? size : 1;
    return check(fault, at, "a plane's method", bytes[at], PLANE_STORED, PLANE_CODED) &&
           check(fault, at + DIFFERENCES_AT, "a plane's number of differences", plane->differences,
                 0, NUMERIC_MAX_DIFFERENCES) &&
           check(fault, at + LENGTH_AT, "the length of a plane's body", plane->length, least,
                 plane->method == PLANE_CODED ? longest_coded : least);
}

bool numeric_header_read(struct numeric_header *header, const uint8_t *bytes, size_t size,
                         size_t *needed, struct numeric_fault *fault)
{
    *needed = numeric_header_size(0);
    if (size < *needed)
        return true;
    header->width = bytes[WIDTH_AT];
    header->is_shifted = bytes[SHIFTED_AT];
    header->size = read_number(bytes + SIZE_AT);
    if (!check(fault, VERSION_AT, "the version, which may be a later one", bytes[VERSION_AT],
               VERSION, VERSION) ||
        !check(fault, WIDTH_AT, "the width", header->width, 1, NUMERIC_MAX_WIDTH) ||
        !check(fault, SHIFTED_AT, "the flag for a shift", bytes[SHIFTED_AT], 0, 1) ||
        !check(fault, SIZE_AT, "the size", header->size, 0, NUMERIC_MAX_SIZE))
        return false;
    *needed = numeric_header_size(header->width);
    for (unsigned i = 0; size >= numeric_header_size(header->width) && i < header->width; i++) {
        if (!read_plane(&header->planes[i], bytes, numeric_header_size(i),
                        plane_size(header->size, header->width, i), fault))
            return false;
        *needed += header->planes[i].length;
    }
    return true;
}

size_t numeric_claimed_length(const uint8_t *bytes, size_t size)
{
    struct numeric_header header;
    size_t length = 0;
    if (!numeric_header_read(&header, bytes, size, &length, &(struct numeric_fault){0}))
        return NUMERIC_MAGIC_SIZE;
    return length;
}
