/*
 * Decoding ahead of what is known. A speculation of input is cut into segments, and a lane starts
 * on each as if a codeword began there. Usually none does, but a Huffman decoder soon falls into
 * step. What a speculation holds is a guess until a joiner (joiner.h) has confirmed it.
 */
#ifndef CODEC_SPECULATION_H
#define CODEC_SPECULATION_H

#include "codec/kernels/decode_lanes.h"

enum {
    SEGMENT_MAX_BYTES = 160 * 1024, /* decoded */
    SEGMENT_ROOM = SEGMENT_MAX_BYTES + LANE_OUTPUT_MARGIN,
    /* Segments are multiples of 1 to 8 bits, so codes all of one length start in step. */
    SPECULATION_UNIT_BITS = LANES * 840,
};

struct speculation {
    size_t starts[LANES]; /* where each lane's output was decoded from */
    struct lane lanes[LANES];
    uint8_t outputs[LANES][SEGMENT_ROOM];
};

/* The longest speculation, of at most `limit` bits, that this code allows. It may be 0. */
size_t speculation_fit(const struct code *code, size_t limit);

/* `bits` comes from speculation_fit. LANE_INPUT_MARGIN bytes must follow the speculation. */
void speculation_run(struct speculation *speculation, const struct decode_table *table,
                     const uint8_t *input, size_t start, size_t bits);

#endif
