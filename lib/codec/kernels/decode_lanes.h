/* The decoding kernel: several stretches of one input, decoded in one loop. */
#ifndef CODEC_KERNELS_DECODE_LANES_H
#define CODEC_KERNELS_DECODE_LANES_H

#include "codec/kernels/lane.h"

enum {
    LANES = 6, /* as many as x86-64 has registers for */
};

/*
 * Decodes 1 to LANES lanes. Each comes to rest between two codewords: at or a little past its end,
 * or else in front of a symbol that is not a byte.
 */
void lanes_decode(const struct decode_table *table, const uint8_t *input, struct lane *lanes,
                  unsigned count);

#endif
