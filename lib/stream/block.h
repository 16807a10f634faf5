/*
 * Packing one block of input, which is at most CUT_BLOCK_SIZE bytes, into one or more pieces. A
 * block depends on no other, so threads can each pack their own. Only the trailers depend on what
 * came before, and room is left for the writer to add those.
 */
#ifndef STREAM_BLOCK_H
#define STREAM_BLOCK_H

#include "codec/encode/encode_table.h"
#include "numeric/choose/sections.h"
#include "numeric/write/piece.h"
#include "stream/cuts.h"
#include "stream/findings.h"

enum {
    BLOCK_MAX_PIECES = CUT_BLOCK_SIZE / SECTION_LEAST_SIZE + CUT_UNITS,
    /* A block has too few bytes for any to get a codeword of 30 bits, so this is always enough. */
    PACKED_BLOCK_ROOM = 4 * CUT_BLOCK_SIZE,
};

struct packed_block {
    /* The result is `count` pieces in `bytes`, with a gap of TRAILER_SIZE after each. */
    size_t count;
    uint8_t *ends[BLOCK_MAX_PIECES];
    struct findings findings;

    /* Working memory. */
    struct cut_plan cuts;
    union {
        struct encode_table table;
        _Alignas(64) uint8_t arena[NUMERIC_WRITING_ROOM(CUT_BLOCK_SIZE)];
    };

    _Alignas(64) uint8_t bytes[PACKED_BLOCK_ROOM];
};

/* Makes ordinary pieces. */
void block_pack(struct packed_block *block, const uint8_t *bytes, size_t size);

/*
 * Makes numeric pieces. `place` is how many plain bytes the stream has before this block. `width`
 * is the size of a record, or 0 to have that found for each piece.
 */
void block_pack_numeric(struct packed_block *block, const uint8_t *bytes, size_t size,
                        uint64_t place, unsigned width);

#endif
