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
    struct decoded_piece decoded;
    if (piece_decode(decoder, piece + at, length, to, size, &decoded))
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

struct lone_piece {
    struct source *source;
    const struct stream_position *position;
    uint8_t *bytes;
    size_t size; /* how many of them have been read */
};

static bool fail_in_piece(const struct lone_piece *piece, size_t at, const char *cause,
                          const char *detail, struct error *error)
{
    error_set(error, piece->source->name, "%s: %s (piece %" PRIu64 ", byte %" PRIu64 ")", cause,
              detail, piece->position->pieces + 1, piece->position->offset + at);
    error->is_damage = true;
    return false;
}

static bool read_up_to(struct lone_piece *piece, size_t size, struct error *error)
{
    uint8_t *const grown = realloc(piece->bytes, size + LANE_INPUT_MARGIN);
    if (!grown)
        return fail_memory(error);
    piece->bytes = grown;
    memset(grown + size, 0, LANE_INPUT_MARGIN);
    while (piece->size < size) {
        /* A pipe remembers only so much, so a long piece is taken in steps. */
        const size_t step = MIN(size - piece->size, CHUNK_MAX_SIZE);
        const ssize_t got = source_read(piece->source, piece->position->offset + piece->size,
                                        grown + piece->size, step, step, error);
        if (got <= 0)
            return got == 0 && fail_in_piece(piece, piece->size, "the stream is cut short",
                                             "found its end in a numeric piece", error);
        piece->size += (size_t)got;
    }
    return true;
}

static bool check_trailer(const struct lone_piece *piece, size_t length, struct error *error)
{
    const struct trailer trailer = trailer_read(piece->bytes + length);
    if (!trailer_has_magic(piece->bytes + length) || !trailer_is_known(trailer) ||
        trailer.checksum.length != length)
        return fail_in_piece(piece, length, "damaged",
                             "found other data, expected the numeric piece's checksum trailer",
                             error);
    const uint32_t crc = crc32c(piece->position->trailer.checksum.crc, piece->bytes, length);
    char detail[64];
    snprintf(detail, sizeof detail, "found %08" PRIx32 ", expected %08" PRIx32, crc,
             trailer.checksum.crc);
    return crc == trailer.checksum.crc ||
           fail_in_piece(piece, length, "damaged: checksum mismatch", detail, error);
}

static bool read_piece(struct lone_piece *piece, struct piece_workspace *workspace,
                       struct numeric_header *header, struct error *error)
{
    struct numeric_fault fault;
    size_t length = numeric_header_size(0);
    bool is_sound = true;
    while (is_sound && piece->size < length) {
        if (!read_up_to(piece, length, error))
            return false;
        is_sound = numeric_header_read(header, piece->bytes, piece->size, &length, &fault);
    }
    if (is_sound &&
        !(read_up_to(piece, length + TRAILER_SIZE, error) && check_trailer(piece, length, error)))
        return false;
    return (is_sound && numeric_decode(workspace, header, piece->bytes, &fault)) ||
           fail_in_piece(piece, fault.at, "damaged numeric piece", fault.text, error);
}

bool numeric_read_piece(struct source *source, struct stream_position *position, struct sink sink,
                        struct error *error)
{
    struct lone_piece piece = {.source = source, .position = position};
    struct numeric_header header = {0};
    struct piece_workspace *const workspace =
        aligned_alloc(_Alignof(struct piece_workspace), sizeof *workspace);
    const bool ok = (workspace || fail_memory(error)) &&
                    read_piece(&piece, workspace, &header, error) &&
                    sink_write(sink, workspace->output, header.size, error);
    if (ok) {
        position->offset += piece.size;
        position->trailer = trailer_read(piece.bytes + piece.size - TRAILER_SIZE);
        position->plain_size += header.size;
        position->pieces++;
    }
    free(workspace);
    free(piece.bytes);
    return ok;
}
