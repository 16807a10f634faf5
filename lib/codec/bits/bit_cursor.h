/* Appending bits to memory, a word at a time. Bytes fill from bit 0 up. */
#ifndef CODEC_BITS_BIT_CURSOR_H
#define CODEC_BITS_BIT_CURSOR_H

#include "codec/bits/word.h"
#include "huffman/codeword.h"

/* A write may spoil this many bytes past the cursor: one vector. */
enum { BIT_CURSOR_SLACK = 64 };

struct bit_cursor {
    uint8_t *next;    /* the byte being filled */
    uint64_t pending; /* its bits so far; the higher ones are 0 */
    uint64_t count;   /* how many: 0 to 7 */
};

/* Appends up to WORD_BITS bits, the lowest first. Bits above `count` must be 0. */
static ALWAYS_INLINE void bit_cursor_put(struct bit_cursor *cursor, uint64_t bits, uint64_t count)
{
    const uint64_t word = cursor->pending | bits << cursor->count;
    const uint64_t total = cursor->count + count;
    word_store(cursor->next, word);
    cursor->next += total / 8;
    cursor->pending = word >> (total & WORD_BITS);
    cursor->count = total % 8;
}

/* Appends a codeword of any length. */
static inline void bit_cursor_put_codeword(struct bit_cursor *cursor, const struct codeword *word,
                                           unsigned length)
{
    for (unsigned done = 0; done < length; done += 32)
        bit_cursor_put(cursor, (uint32_t)(word->limbs[done / 64] >> (done % 64)),
                       MIN(length - done, 32));
}

/* Pads with zeros to the end of the byte. */
static inline void bit_cursor_align(struct bit_cursor *cursor)
{
    bit_cursor_put(cursor, 0, (8 - cursor->count) % 8);
}

#endif
