#include "stream/numeric_reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "codec/kernels/crc32c.h"
#include "codec/kernels/planes.h"
#include "format/nameless.h"

_Static_assert((int)NUMERIC_MAX_SIZE <= (int)PIECE_MAX_SIZE, "the output has room for any piece");

static bool decode_body(struct block_decoder *decoder, const uint8_t *piece, size_t at,
                        size_t length, uint8_t *to, size_t size, struct numeric_fault *fault)
{
    const struct nameless decoded = nameless_decode(decoder, piece + at, length, to, size);
    if (nameless_fills(decoded, length))
        return decoded.size == size ||
               numeric_fail(fault, at, "the size of a coded plane", decoded.size, size, size);
    fault->at = at;
    snprintf(fault->text, sizeof fault->text,
             "a coded plane: found no sound archive, or too long a one, expected one of %zu bytes",
             size);
    return false;
}

bool numeric_decode(struct piece_workspace *workspace, const struct numeric_header *header,
                    const uint8_t *piece, struct numeric_fault *fault)
{
    const uint8_t *planes[NUMERIC_MAX_WIDTH] = {NULL};
    size_t at = numeric_header_size(header->width);
    uint8_t *room = header->width > 1 ? workspace->planes : workspace->output;
    for (unsigned i = 0; i < header->width; at += header->planes[i++].length) {
        const struct plane plane = header->planes[i];
        const size_t size = plane_size(header->size, header->width, i);
        /* A stored plane is joined from where it lies. */
        planes[i] = plane.method == PLANE_STORED ? piece + at : room;
        if (plane.method == PLANE_CONSTANT)
            memset(room, piece[at], size);
        if (plane.method == PLANE_CODED &&
            !decode_body(&workspace->decoder, piece, at, plane.length, room, size, fault))
            return false;
        for (unsigned round = 0; round < plane.differences; round++, planes[i] = room)
            sum_differences(room, planes[i], size);
        room += planes[i] == room ? size : 0;
    }
    if (header->width > 1 || planes[0] != workspace->output)
        planes_join(workspace->output, planes, header->size, header->width);
    if (header->is_shifted)
        rotate_right(workspace->output, header->size);
    return true;
}
