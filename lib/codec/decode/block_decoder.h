/* Decoding bytes from a block that is all in memory, and whose length is therefore known. */
#ifndef CODEC_DECODE_BLOCK_DECODER_H
#define CODEC_DECODE_BLOCK_DECODER_H

#include "codec/decode/joiner.h"

struct block_decoder {
    struct decode_table table;
    struct joiner joiner;
    struct speculation speculation;
};

/* The longest codeword that the scalar kernels take at full speed in a block of that many bits. */
static inline unsigned block_decoder_index_bits(uint64_t bits)
{
    enum { WIDE_TABLE_FROM_BITS = 512 * 1024 };
    return bits >= WIDE_TABLE_FROM_BITS ? WIDE_INDEX_BITS : NARROW_INDEX_BITS;
}

/*
 * Prepares for a block of about that many bits. The code must be neither empty nor over-subscribed.
 */
void block_decoder_use(struct block_decoder *decoder, const struct code *code, uint64_t bits);

/*
 * Decodes from bit `*position` on, and sends the bytes to the sink. It stops in front of a symbol
 * that is not a byte, or else at or a little past `end`. LANE_INPUT_MARGIN bytes after `end` must
 * be readable. False if the sink fails.
 */
bool block_decode(struct block_decoder *decoder, const uint8_t *input, size_t *position, size_t end,
                  struct sink sink, struct error *error);

#endif
