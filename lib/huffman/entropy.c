#include "huffman/entropy.h"

#include <float.h>

/* For x >= 1, a bit at a time by squaring. It spares every run the loading of libm. */
static double binary_logarithm(double x)
{
    double result = 0;
    while (x >= 2) {
        x /= 2;
        result++;
    }
    double bit = 1;
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        bit /= 2;
        x *= x;
        if (x >= 2) {
            x /= 2;
            result += bit;
        }
    }
    return result;
}

uint64_t counts_sum(const uint64_t *counts, size_t symbol_count)
{
    uint64_t total = 0;
    for (size_t symbol = 0; symbol < symbol_count; symbol++)
        total += counts[symbol];
    return total;
}

double entropy(const uint64_t *counts, size_t symbol_count)
{
    const double total = (double)counts_sum(counts, symbol_count);
    double sum = 0;
    for (size_t symbol = 0; symbol < symbol_count; symbol++) {
        const double count = (double)counts[symbol];
        if (count > 0)
            sum += count / total * binary_logarithm(total / count);
    }
    return sum;
}

double mean_code_length(const uint64_t *counts, const struct codebook *codebook)
{
    const size_t symbol_count = codebook->symbol_count;
    const double total = (double)counts_sum(counts, symbol_count);
    double sum = 0;
    for (size_t symbol = 0; symbol < symbol_count; symbol++)
        sum += (double)counts[symbol] * codebook->lengths[symbol];
    return total > 0 ? sum / total : 0;
}
