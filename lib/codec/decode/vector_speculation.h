/* A speculation for the vector decoder: sharing the input out among its lanes. */
#ifndef CODEC_DECODE_VECTOR_SPECULATION_H
#define CODEC_DECODE_VECTOR_SPECULATION_H

#include "codec/decode/speculation.h"

/* Below this, the lanes would do little but overlap. */
enum { VECTOR_LEAST_BITS = 2048 };

#if HAVE_X86_KERNELS
/* As speculation_run, for a table that has windows. */
void vector_speculation_run(struct speculation *speculation, const struct decode_table *table,
                            const uint8_t *input, size_t start, size_t bits);
#endif

#endif
