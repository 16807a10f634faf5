/* Decoding one numeric piece, in memory. */
#ifndef NUMERIC_READ_PIECE_H
#define NUMERIC_READ_PIECE_H

#include "codec/decode/block_decoder.h"
#include "numeric/arena.h"
#include "numeric/header.h"

/*
 * An arena that is enough for any piece of that plain size S, even a forged one.
 *
 * The planes of N elements of E bytes take N E, and the string that is being read takes 2.5 N more
 * (see string.h). That is at most 3.5 times the column's bytes, when E is 1. Multiples hold their
 * remainders meanwhile, and decimals their corrections, which makes 4.5 times. A dictionary holds
 * both entries and indexes, but its E is at least 2, so it needs at most 2 + 2.25 times.
 *
 * A sole column is decoded in the output, and so needs 4.5 S. Several columns are all kept until
 * the last is done, but none is much over S / 2, so they need S + 2.25 S. Version 1 needs S for its
 * planes, and a decoder. The constant covers the slack of each buffer: at most 128 bytes for each
 * of 255 columns, and for the few dozen buffers that one column has at a time.
 */
#define NUMERIC_DECODING_ROOM(size)                                                                \
    (MAX(5 * (size_t)(size), (size) + sizeof(struct block_decoder)) + (size_t)48 * 1024)

/*
 * Decodes a whole piece, whose header has been read. `to` needs ARENA_SLACK, and LANE_INPUT_MARGIN
 * bytes after the piece must be readable.
 */
bool numeric_decode(uint8_t *to, const struct numeric_header *header, const uint8_t *piece,
                    struct arena arena, struct numeric_fault *fault);

#endif
