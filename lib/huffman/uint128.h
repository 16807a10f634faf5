/* Unsigned 128-bit sums, for a 64-bit count times a code length. C11 has no such type. */
#ifndef HUFFMAN_UINT128_H
#define HUFFMAN_UINT128_H

#include <stdbool.h>
#include <stdint.h>

struct wide {
    uint64_t high, low;
};

static inline struct wide wide_from(uint64_t value)
{
    return (struct wide){0, value};
}

static inline struct wide wide_add(struct wide a, struct wide b)
{
    const uint64_t low = a.low + b.low;
    return (struct wide){a.high + b.high + (low < a.low), low};
}

static inline struct wide wide_product(uint64_t a, uint32_t b)
{
    const uint64_t upper = (a >> 32) * b;
    return wide_add((struct wide){upper >> 32, upper << 32}, wide_from((a & UINT32_MAX) * b));
}

static inline bool wide_less(struct wide a, struct wide b)
{
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

/* Divides in place and returns the remainder. */
static inline uint32_t wide_divide(struct wide *value, uint32_t divisor)
{
    const uint64_t middle = (value->high % divisor) << 32 | value->low >> 32;
    const uint64_t bottom = (middle % divisor) << 32 | (value->low & UINT32_MAX);
    *value = (struct wide){value->high / divisor, (middle / divisor) << 32 | bottom / divisor};
    return (uint32_t)(bottom % divisor);
}

#endif
