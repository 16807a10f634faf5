/* Unsigned 128-bit sums, for a 64-bit count times a code length. C11 has no such type. */
#ifndef HUFFMAN_UINT128_H
#define HUFFMAN_UINT128_H

#include <stdbool.h>
#include <stdint.h>

struct uint128 {
    uint64_t high, low;
};

static inline struct uint128 uint128_from(uint64_t value)
{
    return (struct uint128){0, value};
}

static inline struct uint128 uint128_add(struct uint128 a, struct uint128 b)
{
    const uint64_t low = a.low + b.low;
    return (struct uint128){a.high + b.high + (low < a.low), low};
}

static inline struct uint128 uint128_product(uint64_t a, uint32_t b)
{
    const uint64_t upper = (a >> 32) * b;
    return uint128_add((struct uint128){upper >> 32, upper << 32},
                       uint128_from((a & UINT32_MAX) * b));
}

static inline bool uint128_less(struct uint128 a, struct uint128 b)
{
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

/* Divides in place and returns the remainder. */
static inline uint32_t uint128_divide(struct uint128 *value, uint32_t divisor)
{
    const uint64_t middle = (value->high % divisor) << 32 | value->low >> 32;
    const uint64_t bottom = (middle % divisor) << 32 | (value->low & UINT32_MAX);
    *value = (struct uint128){value->high / divisor, (middle / divisor) << 32 | bottom / divisor};
    return (uint32_t)(bottom % divisor);
}

#endif
