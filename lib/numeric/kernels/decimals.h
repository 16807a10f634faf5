/*
 * Floats of 4 or 8 bytes as integers over a power of ten. The results are alike on every processor
 * and under any rounding mode, since integers take over wherever floats might not agree.
 */
#ifndef NUMERIC_KERNELS_DECIMALS_H
#define NUMERIC_KERNELS_DECIMALS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The highest power of ten that such a float holds exactly. */
static inline unsigned decimals_max_power(unsigned size)
{
    return size == 4 ? 10 : 22;
}

/* The bits that such a float stores below its exponent. */
static inline unsigned float_fraction_bits(unsigned size)
{
    return size == 4 ? 23 : 52;
}

/* Gives the float nearest to each integer over 10^power. `floats` may be `integers`. */
void decimals_to_floats(uint8_t *floats, const uint8_t *integers, size_t count, unsigned size,
                        unsigned power);

/*
 * Gives the integer nearest to each float times 10^power, or 0 if there is none in range.
 * `integers` may be `floats`.
 */
void decimals_from_floats(uint8_t *integers, const uint8_t *floats, size_t count, unsigned size,
                          unsigned power);

/* Whether a float is 0, or the NaN that stands for a missing value. */
static inline bool decimals_is_placeholder(uint64_t bits, unsigned size)
{
    const uint64_t magnitude = bits << (65 - 8 * size);
    return magnitude == 0 || magnitude == UINT64_MAX << (size == 4 ? 55 : 52);
}

/*
 * How many decimal places a float has: the least power of ten that makes it a whole number, give or
 * take its last bit. The result is above decimals_max_power if there is no such power, or only one
 * so high that any float of that magnitude would pass.
 */
unsigned decimals_least_power(uint64_t bits, unsigned size);

#endif
