/* Decoding numeric pieces. */
#ifndef STREAM_NUMERIC_READER_H
#define STREAM_NUMERIC_READER_H

#include "codec/decode/block_decoder.h"
#include "format/numeric.h"
#include "stream/piece.h"

/* Room to decode any one piece of a stream. Only the pages that are used take up memory. */
struct piece_workspace {
    struct block_decoder decoder;
    _Alignas(64) uint8_t planes[NUMERIC_MAX_SIZE];
    uint8_t output[PIECE_MAX_SIZE + PIECE_OVERSHOOT];
};

/*
 * Decodes a whole piece, whose header has been read, into the workspace's output.
 * LANE_INPUT_MARGIN bytes after the piece must be readable.
 */
bool numeric_decode(struct piece_workspace *workspace, const struct numeric_header *header,
                    const uint8_t *piece, struct numeric_fault *fault);

#endif
