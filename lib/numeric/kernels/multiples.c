/*
 * Division is slow, so an n-bit number is multiplied by (2^n - 1) / factor instead. The product's
 * high half is then the quotient, or one less, and the remainder shows which.
 */
#include "numeric/kernels/multiples.h"

#include "huffman/uint128.h"
#include "numeric/element.h"
#include "numeric/kernels/vector.h"

#if HAVE_VECTORS
/* A vector of elements that all have that value. */
VECTOR_INLINE vector vector_of_element(uint64_t value, unsigned size)
{
    return (vector)((vector64){0} + value * (UINT64_MAX / element_wrap(UINT64_MAX, size)));
}

/* The high halves of the products of 2-byte elements, first the even ones and then the odd. */
VECTOR_INLINE vector16 high_products(vector16 elements, uint32_t multiplier)
{
    const vector32 pairs = (vector32)elements;
    return (vector16)((pairs & 0xffff) * multiplier >> 16 |
                      ((pairs >> 16) * multiplier & 0xffff0000));
}

/* For 2-byte elements, of which there are too many to take singly. */
TARGET_VECTORS static size_t split_vectors(uint8_t *quotients, uint8_t *remainders,
                                           const uint8_t *elements, size_t length,
                                           struct divisor divisor)
{
    const uint16_t factor = (uint16_t)divisor.factor, bias = (uint16_t)divisor.bias;
    const uint16_t inverse = UINT16_MAX / factor, first = bias / factor;
    size_t at = 0;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE) {
        const vector16 values = (vector16)vector_load(elements + at), biased = values + bias;
        const vector16 guess = high_products(biased, inverse);
        /* A comparison that holds gives -1. */
        const vector16 quotient = guess - (vector16)(biased - guess * factor >= factor) - first;
        vector_store(quotients + at, (vector)quotient);
        vector_store(remainders + at, (vector)(values - quotient * factor));
    }
    return at;
}

VECTOR_INLINE size_t join_sized(uint8_t *quotients, const uint8_t *remainders, size_t length,
                                uint64_t factor, unsigned size)
{
    const vector factors = vector_of_element(factor, size);
    size_t at = 0;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE) {
        const vector products =
            AS_ELEMENTS(vector, size, vector_load(quotients + at), factors, x * y);
        vector_store(quotients + at,
                     AS_ELEMENTS(vector, size, products, vector_load(remainders + at), x + y));
    }
    return at;
}

TARGET_VECTORS static size_t join_vectors(uint8_t *quotients, const uint8_t *remainders,
                                          size_t length, unsigned size, uint64_t factor)
{
    return BY_SIZE(size, join_sized, quotients, remainders, length, factor);
}
#endif

static ALWAYS_INLINE void split_rest(uint8_t *quotients, uint8_t *remainders,
                                     const uint8_t *elements, size_t at, size_t length,
                                     struct divisor divisor, unsigned size)
{
    const uint64_t factor = divisor.factor, inverse = UINT64_MAX / factor;
    const uint64_t first = divisor.bias / factor;
    for (; at < length; at += size) {
        const uint64_t value = number_load(elements + at, size);
        const uint64_t biased = element_wrap(value + divisor.bias, size);
        const uint64_t guess = uint128_product(biased, inverse).high;
        const uint64_t quotient = guess + (biased - guess * factor >= factor) - first;
        number_store(quotients + at, quotient, size);
        number_store(remainders + at, value - quotient * factor, size);
    }
}

void multiples_split(uint8_t *quotients, uint8_t *remainders, const uint8_t *elements, size_t count,
                     unsigned size, struct divisor divisor)
{
    const size_t length = count * size;
    const size_t done =
        size == 2 ? BY_VECTORS(split_vectors(quotients, remainders, elements, length, divisor)) : 0;
    BY_SIZE(size, split_rest, quotients, remainders, elements, done, length, divisor);
}

static ALWAYS_INLINE void join_rest(uint8_t *quotients, const uint8_t *remainders, size_t at,
                                    size_t length, uint64_t factor, unsigned size)
{
    for (; at < length; at += size) {
        const uint64_t product = number_load(quotients + at, size) * factor;
        number_store(quotients + at, product + number_load(remainders + at, size), size);
    }
}

void multiples_join(uint8_t *quotients, const uint8_t *remainders, size_t count, unsigned size,
                    uint64_t factor)
{
    const size_t length = count * size;
    const size_t done = BY_VECTORS(join_vectors(quotients, remainders, length, size, factor));
    BY_SIZE(size, join_rest, quotients, remainders, done, length, factor);
}
