#include "huffman/canonical.h"

#include <stdlib.h>
#include <string.h>

/* Counts the codewords of each length, and returns how many there are in all. */
static uint32_t count_lengths(uint32_t per_length[CODE_MAX_LENGTH + 1], uint32_t *present,
                              const uint16_t *lengths, uint32_t symbol_count)
{
    uint32_t size = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        present[size] = symbol;
        size += lengths[symbol] > 0;
    }
    memset(per_length, 0, (CODE_MAX_LENGTH + 1) * sizeof *per_length);
    for (uint32_t i = 0; i < size; i++)
        per_length[lengths[present[i]]]++;
    return size;
}

/* A counting sort of the symbols that have codewords. `present` is room to list those first. */
static struct codebook line_up(uint32_t *symbols, uint32_t per_length[CODE_MAX_LENGTH + 1],
                               uint32_t *present, const uint16_t *lengths, uint32_t symbol_count)
{
    const uint32_t size = count_lengths(per_length, present, lengths, symbol_count);
    uint32_t next[CODE_MAX_LENGTH + 1] = {0};
    unsigned longest = 0;
    for (uint32_t placed = 0; placed < size; placed += per_length[longest])
        next[++longest] = placed;
    for (uint32_t i = 0; i < size; i++)
        symbols[next[lengths[present[i]]]++] = present[i];
    const unsigned shortest = size > 0 ? lengths[symbols[0]] : 0;
    return (struct codebook){symbol_count, size,       shortest, longest,
                             symbols,      per_length, lengths,  NULL};
}

void code_from_lengths(struct code *code, const uint16_t lengths[SYMBOL_COUNT])
{
    uint32_t present[SYMBOL_COUNT] = {0};
    memmove(code->lengths, lengths, sizeof code->lengths);
    memset(code->symbols, 0, sizeof code->symbols);
    const struct codebook codebook =
        line_up(code->symbols, code->per_length, present, code->lengths, SYMBOL_COUNT);
    code->size = codebook.size;
    code->shortest = codebook.shortest;
    code->longest = codebook.longest;
}

bool codebook_from_lengths(struct codebook *codebook, const uint16_t *lengths,
                           uint32_t symbol_count)
{
    *codebook = (struct codebook){0};
    uint32_t *const per_length = malloc((CODE_MAX_LENGTH + 1) * sizeof *per_length +
                                        symbol_count * (sizeof(uint32_t) + sizeof *lengths));
    uint32_t *const present = malloc(((size_t)symbol_count + 1) * sizeof *present);
    const bool ok = per_length && present;
    if (ok) {
        uint32_t *const symbols = per_length + CODE_MAX_LENGTH + 1;
        const uint16_t *const copy =
            memcpy(symbols + symbol_count, lengths, symbol_count * sizeof *lengths);
        *codebook = line_up(symbols, per_length, present, copy, symbol_count);
    }
    codebook->storage = per_length;
    free(present);
    return ok;
}

void codebook_free(struct codebook *codebook)
{
    free(codebook->storage);
    *codebook = (struct codebook){0};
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

enum code_fit codebook_fit(const struct codebook *codebook)
{
    int64_t vacant = 1;
    for (unsigned length = 1; length <= codebook->longest; length++) {
        vacant = 2 * vacant - codebook->per_length[length];
        if (vacant < 0)
            return CODE_OVERSUBSCRIBED;
        /* More vacancies than symbols can never be filled, and would soon overflow. */
        if (vacant > codebook->size)
            return CODE_INCOMPLETE;
    }
    return vacant == 0 ? CODE_COMPLETE : CODE_INCOMPLETE;
}

enum code_fit code_fit(const struct code *code)
{
    const struct codebook codebook = codebook_of(code);
    return codebook_fit(&codebook);
}

void code_words(const struct code *code, struct codeword words[SYMBOL_COUNT])
{
    struct codeword word = {{0}};
    for (unsigned i = 0; i < code->size; i++) {
        const uint32_t symbol = code->symbols[i];
        words[symbol] = word;
        codeword_advance(&word, code->lengths[symbol]);
    }
}
