/* The bits of one symbol's code, which may be far too many for an integer. */
#ifndef HUFFMAN_CODEWORD_H
#define HUFFMAN_CODEWORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "huffman/symbol.h"

/* In stream order: the bit nearest the root is the lowest. Bits past the length are 0. */
struct codeword {
    uint64_t limbs[(CODE_MAX_LENGTH + 63) / 64];
};

static inline bool codeword_bit(const struct codeword *word, unsigned index)
{
    return word->limbs[index / 64] >> (index % 64) & 1;
}

/* Whether a word of that length, not 0, stands at a bit of bytes that fill from bit 0. */
static inline bool codeword_is_at(const struct codeword *word, unsigned length,
                                  const uint8_t *bytes, size_t position)
{
    for (unsigned i = 0; i < length; i++, position++)
        if ((bytes[position / 8] >> position % 8 & 1) != codeword_bit(word, i))
            return false;
    return length > 0;
}

static inline bool codeword_equals(const struct codeword *a, const struct codeword *b,
                                   unsigned length)
{
    return length <= 64 ? a->limbs[0] == b->limbs[0] : memcmp(a, b, sizeof *a) == 0;
}

static inline void codeword_flip(struct codeword *word, unsigned index)
{
    word->limbs[index / 64] ^= UINT64_C(1) << (index % 64);
}

/* The word plus 1 at its last bit, for any length. codeword_advance is quicker for short ones. */
static inline struct codeword codeword_after_long(struct codeword word, unsigned length)
{
    for (unsigned index = length; index-- > 0;) {
        codeword_flip(&word, index);
        if (codeword_bit(&word, index))
            break;
    }
    return word;
}

/* Reads the digits 0 and 1 at `text`, up to CODE_MAX_LENGTH of them, and returns how many. */
static inline unsigned codeword_read(struct codeword *word, const char *text)
{
    *word = (struct codeword){{0}};
    unsigned length = 0;
    for (; length < CODE_MAX_LENGTH && (text[length] | 1) == '1'; length++)
        word->limbs[length / 64] |= (uint64_t)(text[length] & 1) << (length % 64);
    return length;
}

/* Writes the first `length` bits as digits, unterminated, and returns their end. */
static inline char *codeword_write(char *to, const struct codeword *word, unsigned length)
{
    for (unsigned index = 0; index < length; index++)
        *to++ = (char)('0' + codeword_bit(word, index));
    return to;
}

#endif
