/*
 * A deliberately plain Huffman coder: a trie, and one bit at a time. It shares no logic with the
 * product, which is held against it.
 */
#ifndef PLAIN_CODER_H
#define PLAIN_CODER_H

#include "support/memory.h"

enum {
    PLAIN_SYMBOLS = 259,
    PLAIN_NO_CODEWORD = -1,
    PLAIN_OUT_OF_BITS = -2,
};

struct plain_bits {
    struct buffer bytes;
    size_t count;    /* written */
    size_t position; /* read */
    bool from_bit_7;
};

struct plain_code {
    char words[PLAIN_SYMBOLS][PLAIN_SYMBOLS + 1]; /* of '0' and '1'; empty where there is none */
    bool complete;
    int nodes;
    /* Node 0 is the root. A child is another node, ~symbol, or 0 for none. */
    int children[PLAIN_SYMBOLS * PLAIN_SYMBOLS][2];
};

void plain_put_bit(struct plain_bits *bits, bool bit);
int plain_take_bit(struct plain_bits *bits);

/* Deals out canonical codewords in the order given. False if they run out. */
bool plain_code_init(struct plain_code *code, const unsigned *symbols, const unsigned *lengths,
                     unsigned count);

void plain_encode(const struct plain_code *code, unsigned symbol, struct plain_bits *bits);
int plain_decode(const struct plain_code *code, struct plain_bits *bits);

/* Continues from `crc`, which is 0 at the start. */
uint32_t plain_crc32c(uint32_t crc, const uint8_t *bytes, size_t size);

/* Appends the trailer for the bytes from `start` on, continuing `*crc`. */
void plain_add_trailer(struct buffer *bytes, size_t start, unsigned version, uint32_t *crc);

#endif
