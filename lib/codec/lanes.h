/* The decoding kernel: several stretches of one input, decoded in one loop. */
#ifndef CODEC_LANES_H
#define CODEC_LANES_H

#include "codec/decode_table.h"

enum {
    LANES = 6, /* as many as x86-64 has registers for */
    LANE_INPUT_MARGIN = 64,  /* bytes that may be read past a lane's end */
    LANE_OUTPUT_MARGIN = 64, /* bytes that may be written beyond those its length implies */
};

/* Positions are in bits from the start of the input. */
struct lane {
    size_t position;
    size_t end;
    uint8_t *next; /* where the next byte goes */
};

/*
 * Decodes 1 to LANES lanes. Each comes to rest between two codewords: at or a little past its end,
 * or else in front of a symbol that is not a byte.
 */
void lanes_decode(const struct decode_table *table, const uint8_t *input, struct lane *lanes,
                  unsigned count);

#endif
