/* Turning one block of input into pieces. */
#ifndef STREAM_BLOCK_H
#define STREAM_BLOCK_H

#include "numeric/choose/sections.h"
#include "numeric/write/piece.h"
#include "stream/findings.h"
#include "stream/piece_encoder.h"

enum { BLOCK_MAX_PIECES = CUT_BLOCK_SIZE / SECTION_LEAST_SIZE + CUT_UNITS };

struct packed_block {
    size_t count;
    uint8_t *ends[BLOCK_MAX_PIECES]; /* of each piece. Room for a trailer is left after it */
    struct findings findings;
    union {
        struct piece_encoder encoder;
        struct {
            struct cut_plan cuts;
            _Alignas(64) uint8_t arena[NUMERIC_WRITING_ROOM(CUT_BLOCK_SIZE)];
        };
    };
    _Alignas(64) uint8_t bytes[ENCODED_BLOCK_ROOM];
};

/* Each takes at most CUT_BLOCK_SIZE bytes. */

void block_pack(struct packed_block *block, const uint8_t *bytes, size_t size);

/* `place` is how many bytes the chain has had. A `width` of 0 is to be found for each piece. */
void block_pack_numeric(struct packed_block *block, const uint8_t *bytes, size_t size,
                        uint64_t place, unsigned width);

#endif
