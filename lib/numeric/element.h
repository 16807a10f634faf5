/* One element: an unsigned integer of 1, 2, 4 or 8 bytes, whatever it stands for. */
#ifndef NUMERIC_ELEMENT_H
#define NUMERIC_ELEMENT_H

#include "codec/bits/word.h"
#include "numeric/format.h"

/* Calls an inlined function with the size as its last argument, and as a constant. */
#define BY_SIZE(size, function, ...)                                                               \
    ((size) == 1   ? function(__VA_ARGS__, 1)                                                      \
     : (size) == 2 ? function(__VA_ARGS__, 2)                                                      \
     : (size) == 4 ? function(__VA_ARGS__, 4)                                                      \
                   : function(__VA_ARGS__, 8))

/* Drops the bits that an element of this size does not have. */
static ALWAYS_INLINE uint64_t element_wrap(uint64_t value, unsigned size)
{
    return value & UINT64_MAX >> (64 - 8 * size);
}

static ALWAYS_INLINE uint64_t element_sign(uint64_t value, unsigned size)
{
    return value >> (8 * size - 1) & 1;
}

/* Changes the byte order. */
static ALWAYS_INLINE uint64_t element_swap(uint64_t value, unsigned size)
{
    return word_swap(value) >> (64 - 8 * size);
}

/* Moves the sign to the low end, so that a float's exponent starts a byte. */
static ALWAYS_INLINE uint64_t element_rotate(uint64_t value, unsigned size)
{
    return element_wrap(value << 1 | element_sign(value, size), size);
}

/* Maps 0, -1, 1, -2 to 0, 1, 2, 3, so that the high bytes of a small difference are 0. */
static ALWAYS_INLINE uint64_t element_zigzag(uint64_t value, unsigned size)
{
    return element_wrap(value << 1 ^ -element_sign(value, size), size);
}

/* `size` is `column.size`. It is passed apart so that BY_SIZE can make it a constant. */
static ALWAYS_INLINE uint64_t column_element(const uint8_t *bytes, struct column column,
                                             size_t index, unsigned size)
{
    const uint64_t value = number_load(bytes + column.start + index * column.stride, size);
    return column.is_big_endian ? element_swap(value, size) : value;
}

#endif
