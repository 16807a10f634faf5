#include "stream/numeric_writer.h"

#include <assert.h>

#include "codec/kernels/planes.h"
#include "format/trailer.h"
#include "stream/numeric_choices.h"

static bool is_constant(const uint8_t *bytes, size_t size)
{
    return size > 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* Replaces a body that was coded at `to` by a simpler one, if that is no longer. */
static void simplify(struct plane *plane, const uint8_t *bytes, size_t size, uint8_t *to)
{
    if (bytes != to && is_constant(bytes, size)) {
        *plane = (struct plane){PLANE_CONSTANT, plane->differences, 1};
        *to = *bytes;
    } else if (plane->length >= size) {
        *plane = (struct plane){PLANE_STORED, plane->differences, (uint32_t)size};
        memmove(to, bytes, bytes == to ? 0 : size);
    }
}

static void write_body(struct piece_encoder *encoder, struct plane *plane, uint8_t *bytes,
                       size_t size, uint8_t *to)
{
    for (unsigned i = 0; i < plane->differences; i++)
        take_differences(bytes, size);
    plane->length = UINT32_MAX;
    if (plane->method != PLANE_STORED && size > 0 && !is_constant(bytes, size)) {
        plane->method = PLANE_CODED;
        plane->length = (uint32_t)piece_encode_plane(encoder, bytes, size, to);
        /* A stored plane is several times as fast to read, which is worth 2%. */
        if (plane->length > size - size / 50)
            plane->length = UINT32_MAX;
    }
    simplify(plane, bytes, size, to);
}

static void add_piece(struct piece_ends *pieces, const struct numeric_header *header,
                      uint8_t *start, uint8_t *end)
{
    assert(header->width > 0);
    numeric_header_write(start, header);
    pieces->ends[pieces->count++] = end;
    pieces->widths |= UINT32_C(1) << (header->width - 1);
}

/* These two return where the next piece starts. */

static uint8_t *write_planes(struct piece_encoder *encoder, struct numeric_workspace *workspace,
                             struct numeric_header *header, const uint8_t *bytes, uint8_t *start,
                             struct piece_ends *pieces)
{
    const unsigned width = header->width;
    uint8_t *to = start + numeric_header_size(width);
    if (header->is_shifted) {
        rotate_left(workspace->shifted, bytes, header->size);
        bytes = workspace->shifted;
    }
    /* Stored planes before the first coded one have a known place, and are split straight to it. */
    uint8_t *planes[NUMERIC_MAX_WIDTH];
    bool is_placed = true;
    for (size_t i = 0, offset = 0; i < width;
         offset += plane_size(header->size, width, (unsigned)i++)) {
        is_placed = is_placed && header->planes[i].method == PLANE_STORED;
        planes[i] = (is_placed ? to : workspace->planes) + offset;
    }
    planes_split(planes, bytes, header->size, width);
    for (unsigned i = 0; i < width; to += header->planes[i++].length)
        write_body(encoder, &header->planes[i], planes[i], plane_size(header->size, width, i), to);
    add_piece(pieces, header, start, to);
    return to + TRAILER_SIZE;
}

/* For data that is no array: pieces of one plane each, cut and coded as in an ordinary stream. */
static uint8_t *write_plain(struct piece_encoder *encoder, const uint8_t *bytes, size_t size,
                            uint8_t *to, struct piece_ends *pieces)
{
    const size_t header_size = numeric_header_size(1);
    const uint8_t *archive = to + header_size;
    piece_encode_block(encoder, bytes, size, to + header_size, TRAILER_SIZE + header_size);
    for (size_t i = 0; i < encoder->plan.count; i++) {
        const uint32_t length = (uint32_t)(encoder->ends[i] - archive);
        struct numeric_header header = {.width = 1,
                                        .size = (uint32_t)encoder->plan.pieces[i].size,
                                        .planes[0] = {PLANE_CODED, 0, length}};
        uint8_t *const body = to + header_size;
        memmove(body, archive, body == archive ? 0 : length);
        simplify(&header.planes[0], bytes, header.size, body);
        add_piece(pieces, &header, to, body + header.planes[0].length);
        to = body + header.planes[0].length + TRAILER_SIZE;
        archive = encoder->ends[i] + TRAILER_SIZE + header_size;
        bytes += header.size;
    }
    return to;
}

void numeric_write_block(struct piece_encoder *encoder, struct numeric_workspace *workspace,
                         const uint8_t *bytes, size_t size, unsigned width, uint8_t *to,
                         struct piece_ends *pieces)
{
    enum { HALVES = CUT_BLOCK_SIZE / NUMERIC_PIECE_SIZE };
    const size_t sizes[HALVES] = {MIN(size, NUMERIC_PIECE_SIZE),
                                  size - MIN(size, NUMERIC_PIECE_SIZE)};
    const size_t count = sizes[1] > 0 ? HALVES : 1;
    struct numeric_header headers[HALVES];
    bool has_planes[HALVES] = {false};
    for (size_t i = 0; i < count; i++)
        has_planes[i] =
            numeric_choose(&headers[i], bytes + i * NUMERIC_PIECE_SIZE, sizes[i], width);
    if (!has_planes[0] && !has_planes[1]) {
        write_plain(encoder, bytes, size, to, pieces);
        return;
    }
    for (size_t i = 0; i < count; bytes += sizes[i++])
        to = has_planes[i] ? write_planes(encoder, workspace, &headers[i], bytes, to, pieces)
                           : write_plain(encoder, bytes, sizes[i], to, pieces);
}
