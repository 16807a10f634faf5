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

uint64_t counts_total(const uint64_t counts[SYMBOL_COUNT])
{
    uint64_t total = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        total += counts[symbol];
    return total;
}

double entropy(const uint64_t counts[SYMBOL_COUNT])
{
    const double total = (double)counts_total(counts);
    double sum = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        const double count = (double)counts[symbol];
        if (count > 0)
            sum += count / total * binary_logarithm(total / count);
    }
    return sum;
}

double mean_code_length(const uint64_t counts[SYMBOL_COUNT], const struct code *code)
{
    const double total = (double)counts_total(counts);
    double sum = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        sum += (double)counts[symbol] * code->lengths[symbol];
    return total > 0 ? sum / total : 0;
}
