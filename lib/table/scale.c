#include "table/scale.h"

#include "base/compiler.h"
#include "huffman/entropy.h"

bool scale_refine(struct scale *scale, uint64_t *counts, size_t size, uint64_t denominator)
{
    if (scale->factor == 0 || denominator == 0)
        return false;
    uint64_t divisor = denominator;
    for (uint64_t rest = scale->factor % divisor; rest > 0;) {
        const uint64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    const uint64_t factor = denominator / divisor;
    if (factor == 1)
        return true;
    if (scale->factor > UINT64_MAX / factor || counts_sum(counts, size) > UINT64_MAX / factor)
        return false;
    scale->factor *= factor;
    scale->unit = 1 / (double)scale->factor;
    for (size_t symbol = 0; symbol < size; symbol++)
        counts[symbol] *= factor;
    return true;
}

struct scale scale_round(uint64_t *counts, const double *weights, size_t size)
{
    /* The sum must fit in 64 bits, with room to spare for --complete. */
    const double largest_count = MIN(1e15, 1e19 / (double)MAX(size, 1));
    double largest = 0;
    for (size_t symbol = 0; symbol < size; symbol++)
        largest = MAX(largest, weights[symbol]);
    for (size_t symbol = 0; symbol < size; symbol++) {
        const double count = weights[symbol] > 0 ? weights[symbol] / largest * largest_count : 0;
        counts[symbol] = MAX((uint64_t)(count + 0.5), (uint64_t)(weights[symbol] > 0));
    }
    return (struct scale){.unit = largest / largest_count};
}
