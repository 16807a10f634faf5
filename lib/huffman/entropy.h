/* How well a set of counts can be coded, and how well a given code does. In bits per symbol. */
#ifndef HUFFMAN_ENTROPY_H
#define HUFFMAN_ENTROPY_H

#include <stdint.h>

#include "huffman/canonical.h"

/* The sum of the counts, which must fit in 64 bits. */
uint64_t counts_sum(const uint64_t *counts, size_t symbol_count);

/* That, for the archive's symbols. */
static inline uint64_t counts_total(const uint64_t counts[SYMBOL_COUNT])
{
    return counts_sum(counts, SYMBOL_COUNT);
}

/* Shannon's bound. It and the mean are 0 when every count is. */
double entropy(const uint64_t *counts, size_t symbol_count);

double mean_code_length(const uint64_t *counts, const struct codebook *codebook);

#endif
