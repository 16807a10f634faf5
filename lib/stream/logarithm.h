/* Binary logarithms in fixed point, so that a writer's choices are alike on every machine. */
#ifndef STREAM_LOGARITHM_H
#define STREAM_LOGARITHM_H

#include "base/compiler.h"

enum { LOGARITHM_BITS = 16, LOGARITHM_ONE = 1 << LOGARITHM_BITS, SMALL_LOGARITHMS = 2048 };

/* By a cubic that is within 0.001. The value must not be 0. */
static inline uint32_t logarithm(uint32_t value)
{
    const unsigned whole = 63 - leading_zeros(value);
    const uint32_t x = (value << (31 - whole) >> (31 - LOGARITHM_BITS)) - LOGARITHM_ONE;
    const uint32_t bulge = x * (LOGARITHM_ONE - x) >> LOGARITHM_BITS;
    return whole * LOGARITHM_ONE + x +
           (bulge * (27709 - (10434 * x >> LOGARITHM_BITS)) >> LOGARITHM_BITS);
}

/* A table for the values below SMALL_LOGARITHMS, which is filled at the first call. 0 gives 0. */
const uint32_t *small_logarithms(void);

#endif
