/* Decoding one numeric piece, in memory. */
#ifndef NUMERIC_READ_PIECE_H
#define NUMERIC_READ_PIECE_H

#include "codec/decode/block_decoder.h"
#include "numeric/arena.h"
#include "numeric/header.h"

/* An arena that is enough for any piece of that plain size, even a forged one. */
#define NUMERIC_DECODING_ROOM(size)                                                                \
    (MAX(5 * (size_t)(size), (size) + sizeof(struct block_decoder)) + (size_t)16 * 1024)

/*
 * Decodes a whole piece, whose header has been read. `to` needs ARENA_SLACK, and LANE_INPUT_MARGIN
 * bytes after the piece must be readable.
 */
bool numeric_decode(uint8_t *to, const struct numeric_header *header, const uint8_t *piece,
                    struct arena arena, struct numeric_fault *fault);

#endif
