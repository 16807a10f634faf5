/* Decoding an lsb archive of one member without a name, from memory to memory. */
#ifndef FORMAT_NAMELESS_H
#define FORMAT_NAMELESS_H

#include "codec/decode/block_decoder.h"

struct decoded_piece {
    size_t size;    /* of the content */
    size_t end_bit; /* of the terminator */
};

/*
 * False unless the `size` bytes are exactly such an archive, with at most `room` bytes of content.
 * LANE_INPUT_MARGIN more bytes must be readable.
 */
bool piece_decode(struct block_decoder *decoder, const uint8_t *bytes, size_t size, uint8_t *to,
                  size_t room, struct decoded_piece *decoded);

#endif
