/* The encoding kernels. They write the same bits, and differ only in speed. */
#ifndef CODEC_KERNELS_ENCODE_H
#define CODEC_KERNELS_ENCODE_H

#include "codec/encode/encode_table.h"

/*
 * Appends the code of each byte, and returns how many it coded: all, unless one has no code. There
 * must be room for the longest code that many times, and BIT_CURSOR_SLACK.
 */
typedef size_t encode_fn(const struct encode_table *table, const uint8_t *bytes, size_t size,
                         struct bit_cursor *cursor);

encode_fn encode_portable;
#if HAVE_X86_KERNELS
encode_fn encode_bmi2, encode_avx512;
#endif

#endif
