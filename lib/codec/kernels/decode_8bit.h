/* The decoding kernel for data that does not compress. */
#ifndef CODEC_KERNELS_DECODE_8BIT_H
#define CODEC_KERNELS_DECODE_8BIT_H

#include "codec/kernels/lane.h"

/* As lanes_decode, for one lane of a table that is marked `mostly_8bit`. */
void decode_8bit(const struct decode_table *table, const uint8_t *input, struct lane *lane);

#endif
