/*
 * A canonical prefix code: one whose codewords follow from their lengths, so that nobody need store
 * them. Line the symbols up, shortest first, and by number within a length. The first codeword is
 * all zeros. Each later one is the one before plus 1, with zeros added to make up its length. The
 * lengths of `abracadabra` are a:1 r:2 b:3 c:4 d:4, which gives a=0, r=10, b=110, c=1110 and
 * d=1111. So a code is held just as an archive's header holds it: the symbols in that order, a r b
 * c d, and how many have each length, 1 1 1 2.
 */
#ifndef HUFFMAN_CANONICAL_H
#define HUFFMAN_CANONICAL_H

#include <stdbool.h>
#include <stdint.h>

#include "base/compiler.h"
#include "huffman/codeword.h"
#include "huffman/symbol.h"

/* A code over the archive's 259 symbols. It holds its arrays, so it can be copied. */
struct code {
    unsigned size;                            /* how many symbols have a codeword */
    unsigned shortest, longest;               /* lengths; 0 if the code is empty */
    uint32_t symbols[SYMBOL_COUNT];           /* in the order that codewords are dealt out */
    uint32_t per_length[CODE_MAX_LENGTH + 1]; /* how many codewords have each length */
    uint16_t lengths[SYMBOL_COUNT];           /* by symbol; 0 where there is no codeword */
};

/* The same fields for any number of symbols. */
struct codebook {
    uint32_t symbol_count; /* with a codeword or without */
    uint32_t size;
    unsigned shortest, longest;
    const uint32_t *symbols, *per_length;
    const uint16_t *lengths;
    void *storage; /* of the arrays; NULL if they are a struct code's */
};

/* Whether the Kraft sum is below, at or above 1. */
enum code_fit { CODE_INCOMPLETE, CODE_COMPLETE, CODE_OVERSUBSCRIBED };

/* Orders the symbols by length, then by number. No length may exceed CODE_MAX_LENGTH. */
void code_from_lengths(struct code *code, const uint16_t lengths[SYMBOL_COUNT]);

/* Likewise, with a copy of the lengths. False if memory is short. Always call codebook_free. */
bool codebook_from_lengths(struct codebook *codebook, const uint16_t *lengths,
                           uint32_t symbol_count);
void codebook_free(struct codebook *codebook);

/* A codebook that points into the code. */
static inline struct codebook codebook_of(const struct code *code)
{
    return (struct codebook){SYMBOL_COUNT,  code->size,       code->shortest, code->longest,
                             code->symbols, code->per_length, code->lengths,  NULL};
}

/* Derives the other fields from `size`, `symbols` and `per_length`, which must agree. */
void code_from_order(struct code *code);

bool code_equals(const struct code *a, const struct code *b);

enum code_fit code_fit(const struct code *code);
enum code_fit codebook_fit(const struct codebook *codebook);

/*
 * The canonical numbering: turns a codeword of that length into the next symbol's. Start from all
 * zeros, and go through `symbols`. The code must not be over-subscribed.
 *
 * Adding 1 turns the last 0 into a 1, and the ones after it into zeros. A codeword's bits are kept
 * in stream order, with zeros past its end, so making it longer takes no step at all.
 */
static ALWAYS_INLINE void codeword_advance(struct codeword *word, unsigned length)
{
    if (RARELY(length >= 64)) {
        *word = codeword_after_long(*word, length);
        return;
    }
    const uint64_t zeros = ~word->limbs[0] & ((UINT64_C(1) << length) - 1);
    const uint64_t last = UINT64_C(1) << (63 - leading_zeros(zeros | 1));
    word->limbs[0] = (word->limbs[0] & (last - 1)) | last;
}

/* Sets the word of each symbol that has one. The code must not be over-subscribed. */
void code_words(const struct code *code, struct codeword words[SYMBOL_COUNT]);

static inline bool code_has(const struct code *code, unsigned symbol)
{
    return code->lengths[symbol] > 0;
}

#endif
