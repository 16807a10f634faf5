/* A canonical prefix code, held as an archive's header holds it: lengths and an order. */
#ifndef HUFFMAN_CANONICAL_H
#define HUFFMAN_CANONICAL_H

#include <stdbool.h>
#include <stdint.h>

#include "huffman/codeword.h"
#include "huffman/symbol.h"

struct code {
    unsigned size;                            /* how many symbols have a codeword */
    unsigned shortest, longest;               /* lengths; 0 if the code is empty */
    uint16_t symbols[SYMBOL_COUNT];           /* in the order that codewords are dealt out */
    uint16_t per_length[CODE_MAX_LENGTH + 1]; /* how many codewords have each length */
    uint16_t lengths[SYMBOL_COUNT];           /* by symbol; 0 where there is no codeword */
};

/* Whether the Kraft sum is below, at or above 1. */
enum code_fit { CODE_INCOMPLETE, CODE_COMPLETE, CODE_OVERSUBSCRIBED };

/* Orders the symbols by length, then by value. No length may exceed CODE_MAX_LENGTH. */
void code_from_lengths(struct code *code, const uint16_t lengths[SYMBOL_COUNT]);

/* Derives the other fields from `size`, `symbols` and `per_length`, which must agree. */
void code_from_order(struct code *code);

bool code_equals(const struct code *a, const struct code *b);

enum code_fit code_fit(const struct code *code);

/* Sets the word of each symbol that has one. The code must not be over-subscribed. */
void code_words(const struct code *code, struct codeword words[SYMBOL_COUNT]);

static inline bool code_has(const struct code *code, unsigned symbol)
{
    return code->lengths[symbol] > 0;
}

#endif
