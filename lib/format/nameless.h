/*
 * An lsb archive of one member without a name, in memory. An ordinary piece of a stream is one, and
 * so is a coded plane of a numeric piece of version 1.
 */
#ifndef FORMAT_NAMELESS_H
#define FORMAT_NAMELESS_H

#include "codec/decode/block_decoder.h"

struct nameless {
    bool is_sound;  /* it fits, and has no name and no second member. Anything may follow it. */
    size_t size;    /* of the content */
    size_t end_bit; /* of the last symbol that was read */
};

/*
 * Decodes the archive at the start of `size` bytes into `room` bytes. LANE_INPUT_MARGIN more bytes
 * of input must be readable.
 */
struct nameless nameless_decode(struct block_decoder *decoder, const uint8_t *bytes, size_t size,
                                uint8_t *to, size_t room);

/* Whether the archive was sound, and took exactly that many bytes. */
static inline bool nameless_fills(struct nameless decoded, size_t size)
{
    return decoded.is_sound && (decoded.end_bit + 7) / 8 == size;
}

#endif
