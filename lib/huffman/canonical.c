#include "huffman/canonical.h"

#include <string.h>

#include "base/compiler.h"

void code_from_lengths(struct code *code, const uint16_t lengths[SYMBOL_COUNT])
{
    uint16_t present[SYMBOL_COUNT] = {0};
    unsigned size = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        present[size] = (uint16_t)symbol;
        size += lengths[symbol] > 0;
    }

    memset(code, 0, sizeof *code);
    code->size = size;
    for (unsigned i = 0; i < size; i++)
        code->per_length[lengths[present[i]]]++;
    uint16_t next[CODE_MAX_LENGTH + 1] = {0};
    for (unsigned length = 1, placed = 0; placed < size; placed += code->per_length[length++])
        next[length] = (uint16_t)placed;
    for (unsigned i = 0; i < size; i++)
        code->symbols[next[lengths[present[i]]]++] = present[i];
    code_from_order(code);
}

void code_from_order(struct code *code)
{
    memset(code->lengths, 0, sizeof code->lengths);
    code->longest = 0;
    for (unsigned placed = 0; placed < code->size;) {
        code->longest++;
        for (unsigned i = 0; i < code->per_length[code->longest]; i++)
            code->lengths[code->symbols[placed++]] = (uint16_t)code->longest;
    }
    code->shortest = code->size > 0 ? code->lengths[code->symbols[0]] : 0;
}

bool code_equals(const struct code *a, const struct code *b)
{
    return a->size == b->size &&
           memcmp(a->symbols, b->symbols, a->size * sizeof *a->symbols) == 0 &&
           memcmp(a->per_length, b->per_length, sizeof a->per_length) == 0;
}

enum code_fit code_fit(const struct code *code)
{
    int vacant = 1;
    for (unsigned length = 1; length <= code->longest; length++) {
        vacant = 2 * vacant - code->per_length[length];
        if (vacant < 0)
            return CODE_OVERSUBSCRIBED;
        /* More vacancies than symbols can never be filled, and would soon overflow. */
        if (vacant > SYMBOL_COUNT)
            return CODE_INCOMPLETE;
    }
    return vacant == 0 ? CODE_COMPLETE : CODE_INCOMPLETE;
}

/* Adds one at the last bit. In stream order, the shift to a greater length changes nothing. */
static void increment(struct codeword *word, unsigned length)
{
    for (unsigned index = length; index-- > 0;) {
        codeword_flip(word, index);
        if (codeword_bit(word, index))
            break;
    }
}

void code_words(const struct code *code, struct codeword words[SYMBOL_COUNT])
{
    /* Short words take no loop: the last 0 becomes 1, and the ones after it 0. */
    unsigned i = 0;
    uint64_t bits = 0;
    for (; i + 1 < code->size && code->lengths[code->symbols[i]] < 64; i++) {
        words[code->symbols[i]] = (struct codeword){{bits}};
        const uint64_t zeros = ~bits & ((UINT64_C(1) << code->lengths[code->symbols[i]]) - 1);
        const uint64_t last = UINT64_C(1) << (63 - leading_zeros(zeros | 1));
        bits = (bits & (last - 1)) | last;
    }
    for (struct codeword word = {{bits}}; i < code->size; i++) {
        words[code->symbols[i]] = word;
        increment(&word, code->lengths[code->symbols[i]]);
    }
}
