/* Unsigned 128-bit sums and products, such as a count times a length. C11 has no such type. */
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

static inline struct uint128 uint128_product(uint64_t a, uint64_t b)
{
#if defined(__SIZEOF_INT128__)
    return (struct uint128){(uint64_t)((__uint128_t)a * b >> 64), a * b};
#else
    const uint64_t a_low = a & UINT32_MAX, b_low = b & UINT32_MAX;
    const uint64_t first = (a >> 32) * b_low + (a_low * b_low >> 32);
    const uint64_t second = a_low * (b >> 32) + (first & UINT32_MAX);
    return (struct uint128){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
#endif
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
