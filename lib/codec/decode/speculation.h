/*
 * Decoding ahead of what is known. A stretch of input is cut into segments, and a lane starts on
 * each as if a codeword began there. Usually none does, but a Huffman decoder soon falls into step.
 * What a speculation holds is a guess until a joiner (joiner.h) has confirmed it.
 */
#ifndef CODEC_DECODE_SPECULATION_H
#define CODEC_DECODE_SPECULATION_H

#include "codec/kernels/decode_lanes.h"
#include "codec/kernels/decode_vector.h"

enum {
    SEGMENT_MAX_BYTES = 160 * 1024, /* decoded, by a scalar lane */
    SEGMENT_ROOM = SEGMENT_MAX_BYTES + LANE_OUTPUT_MARGIN,
    SCALAR_OUTPUT_SIZE = LANES * SEGMENT_ROOM,
    VECTOR_OUTPUT_SIZE = VECTOR_LANES * VECTOR_ROW_SIZE,
    SEGMENTS_MAX = 256,
    /* Scalar segments are multiples of 1 to 8 bits, so codes all of one length start in step. */
    SPECULATION_UNIT_BITS = LANES * 840,
};

struct segment {
    size_t start; /* the bit that its output was decoded from */
    uint8_t *output;
    struct lane lane; /* as it came to rest */
    uint16_t next;    /* the one after it in the input; 0 after the last */
};

struct speculation {
    size_t end; /* a bit */
    size_t count;
    struct segment segments[SEGMENTS_MAX];
    _Alignas(64) uint8_t outputs[MAX(SCALAR_OUTPUT_SIZE, VECTOR_OUTPUT_SIZE)];
};

/* The longest speculation, of at most `limit` bits, that the table allows. It may be 0. */
size_t speculation_fit(const struct decode_table *table, size_t limit);

/* `bits` comes from speculation_fit. LANE_INPUT_MARGIN bytes must follow the speculation. */
void speculation_run(struct speculation *speculation, const struct decode_table *table,
                     const uint8_t *input, size_t start, size_t bits);

#endif
