/* One stretch of input being decoded, and what the kernels may do around it. */
#ifndef CODEC_KERNELS_LANE_H
#define CODEC_KERNELS_LANE_H

#include "codec/decode/decode_table.h"

enum {
    LANE_INPUT_MARGIN = 64,  /* bytes that may be read past a lane's end */
    LANE_OUTPUT_MARGIN = 64, /* bytes that may be written beyond those its length implies */
};

/* Positions are in bits from the start of the input. */
struct lane {
    size_t position;
    size_t end;
    uint8_t *next; /* where the next byte goes */
};

/* Decodes one byte. If the next symbol is not a byte, stays in front of it and returns false. */
static ALWAYS_INLINE bool lane_step(const struct decode_table *table, const uint8_t *input,
                                    struct lane *lane)
{
    size_t after = lane->position;
    const unsigned symbol = decode_symbol(table, input, &after);
    if (symbol >= BYTE_VALUES)
        return false;
    *lane->next++ = (uint8_t)symbol;
    lane->position = after;
    return true;
}

#endif
