/* Writing a block of input as numeric pieces. */
#ifndef STREAM_NUMERIC_WRITER_H
#define STREAM_NUMERIC_WRITER_H

#include "format/numeric.h"
#include "stream/piece_encoder.h"

enum { NUMERIC_PIECE_SIZE = CUT_BLOCK_SIZE / 2 };

/* Where a block's pieces end. Room for a trailer is left after each. */
struct piece_ends {
    size_t count;
    uint8_t *ends[CUT_UNITS];
    uint32_t widths; /* bit n is set if a numeric piece has the width n + 1 */
};

struct numeric_workspace {
    _Alignas(64) uint8_t shifted[NUMERIC_PIECE_SIZE];
    uint8_t planes[NUMERIC_PIECE_SIZE + NUMERIC_MAX_WIDTH];
};

/* `to` needs ENCODED_BLOCK_ROOM. A `width` of 0 is to be found for each piece. */
void numeric_write_block(struct piece_encoder *encoder, struct numeric_workspace *workspace,
                         const uint8_t *bytes, size_t size, unsigned width, uint8_t *to,
                         struct piece_ends *pieces);

#endif
