/* The decoding kernel for data that does not compress. */
#ifndef CODEC_KERNELS_DECODE_8BIT_H
#define CODEC_KERNELS_DECODE_8BIT_H

#include "codec/kernels/lane.h"

/* Prepares the table for this kernel, and marks it so, if its code suits. */
void decode_8bit_prepare(struct decode_table *table);

/* As lanes_decode, for one lane. */
void decode_8bit(const struct decode_table *table, const uint8_t *input, struct lane *lane);

#endif
