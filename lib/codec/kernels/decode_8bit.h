/* The decoding kernel for data that does not compress. */
#ifndef CODEC_KERNELS_DECODE_8BIT_H
#define CODEC_KERNELS_DECODE_8BIT_H

#include "codec/kernels/lane.h"

/* Prepares the table for this kernel, and marks it flat, if its code suits. */
void flat_consider(struct decode_table *table);

/* As lanes_decode, for one lane. */
void flat_decode(const struct decode_table *table, const uint8_t *input, struct lane *lane);

#endif
