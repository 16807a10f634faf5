#include "table/scale.h"

#include "base/compiler.h"
#include "huffman/entropy.h"

bool counts_rescale(uint64_t counts[SYMBOL_COUNT], struct scale *scale, uint64_t denominator)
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
    if (scale->factor > UINT64_MAX / factor || counts_total(counts) > UINT64_MAX / factor)
        return false;
    scale->factor *= factor;
    scale->unit = 1 / (double)scale->factor;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        counts[symbol] *= factor;
    return true;
}

struct scale counts_round(uint64_t counts[SYMBOL_COUNT], const double weights[SYMBOL_COUNT])
{
    const double largest_count = 1e15;
    double largest = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        largest = MAX(largest, weights[symbol]);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        const double count = weights[symbol] > 0 ? weights[symbol] / largest * largest_count : 0;
        counts[symbol] = MAX((uint64_t)(count + 0.5), (uint64_t)(weights[symbol] > 0));
    }
    return (struct scale){.unit = largest / largest_count};
}

bool counts_merge(uint64_t sum[SYMBOL_COUNT], struct scale *sum_scale,
                  uint64_t counts[SYMBOL_COUNT], struct scale scale)
{
    if (counts_rescale(sum, sum_scale, scale.factor) &&
        counts_rescale(counts, &scale, sum_scale->factor) &&
        counts_total(counts) <= UINT64_MAX - counts_total(sum)) {
        for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
            sum[symbol] += counts[symbol];
        return true;
    }
    if (sum_scale->factor == 1 && scale.factor == 1)
        return false;
    double weights[SYMBOL_COUNT];
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        weights[symbol] =
            (double)sum[symbol] * sum_scale->unit + (double)counts[symbol] * scale.unit;
    *sum_scale = counts_round(sum, weights);
    return true;
}
