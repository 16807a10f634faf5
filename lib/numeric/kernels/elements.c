#include "numeric/kernels/elements.h"

#include "numeric/element.h"
#include "numeric/kernels/vector.h"

/* In this file, a count is of elements. A length, and `at`, are in bytes. */

#if HAVE_VECTORS
VECTOR_INLINE size_t subtract_sized(uint8_t *to, const uint8_t *a, const uint8_t *b, size_t length,
                                    unsigned size)
{
    size_t left = length;
    while (left >= VECTOR_SIZE) {
        left -= VECTOR_SIZE;
        vector_store(to + left, AS_ELEMENTS(vector, size, vector_load(a + left),
                                            vector_load(b + left), x - y));
    }
    return length - left;
}

TARGET_VECTORS static size_t subtract_vectors(uint8_t *to, const uint8_t *a, const uint8_t *b,
                                              size_t length, unsigned size)
{
    return BY_SIZE(size, subtract_sized, to, a, b, length);
}

VECTOR_INLINE size_t add_sized(uint8_t *to, const uint8_t *b, size_t length, unsigned size)
{
    size_t at = 0;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE)
        vector_store(to + at,
                     AS_ELEMENTS(vector, size, vector_load(to + at), vector_load(b + at), x + y));
    return at;
}

TARGET_VECTORS static size_t add_vectors(uint8_t *to, const uint8_t *b, size_t length,
                                         unsigned size)
{
    return BY_SIZE(size, add_sized, to, b, length);
}

VECTOR_INLINE size_t greatest_sized(uint8_t *leaders, const uint8_t *bytes, size_t length,
                                    unsigned size)
{
    vector greatest = {0};
    size_t at = 0;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE)
        greatest = AS_ELEMENTS(vector, size, greatest, vector_load(bytes + at),
                               x ^ ((x ^ y) & (__typeof__(x))(y > x)));
    vector_store(leaders, greatest);
    return at;
}

/* Leaves in `leaders` the greatest element for each place in a vector. */
TARGET_VECTORS static size_t greatest_vectors(uint8_t *leaders, const uint8_t *bytes, size_t length,
                                              unsigned size)
{
    return BY_SIZE(size, greatest_sized, leaders, bytes, length);
}

/* Copies, and reverses the bytes within each element. With a size of 1 it only copies. */
TARGET_VECTORS static size_t copy_vectors(uint8_t *to, const uint8_t *from, size_t length,
                                          unsigned size)
{
    const vector order = vector_of_slice(SLICE_PLACES ^ (uint8_t)(size - 1));
    size_t at = 0;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE)
        vector_store(to + at, vector_lookup(vector_load(from + at), order));
    return at;
}
#endif

static ALWAYS_INLINE void subtract_rest(uint8_t *to, const uint8_t *a, const uint8_t *b,
                                        size_t left, unsigned size)
{
    while (left > 0) {
        left -= size;
        number_store(to + left, number_load(a + left, size) - number_load(b + left, size), size);
    }
}

void elements_subtract(uint8_t *to, const uint8_t *a, const uint8_t *b, size_t count, unsigned size)
{
    const size_t done = BY_VECTORS(subtract_vectors(to, a, b, count * size, size));
    BY_SIZE(size, subtract_rest, to, a, b, count * size - done);
}

static ALWAYS_INLINE void add_rest(uint8_t *to, const uint8_t *b, size_t at, size_t length,
                                   unsigned size)
{
    for (; at < length; at += size)
        number_store(to + at, number_load(to + at, size) + number_load(b + at, size), size);
}

void elements_add(uint8_t *elements, const uint8_t *b, size_t count, unsigned size)
{
    const size_t done = BY_VECTORS(add_vectors(elements, b, count * size, size));
    BY_SIZE(size, add_rest, elements, b, done, count * size);
}

void elements_differ(uint8_t *to, const uint8_t *from, size_t count, unsigned size, size_t lag)
{
    const size_t kept = MIN(lag, count);
    elements_subtract(to + kept * size, from + kept * size, from, count - kept, size);
    memmove(to, from, kept * size);
}

static ALWAYS_INLINE uint32_t greatest_rest(const uint8_t *bytes, size_t length, unsigned size)
{
    uint64_t greatest = 0;
    for (size_t at = 0; at < length; at += size)
        greatest = MAX(greatest, number_load(bytes + at, size));
    return (uint32_t)greatest;
}

uint32_t elements_greatest(const uint8_t *elements, size_t count, unsigned size)
{
    uint8_t leaders[32] = {0}; /* room for the widest vector */
    const size_t done = BY_VECTORS(greatest_vectors(leaders, elements, count * size, size));
    const uint32_t of_vectors = BY_SIZE(size, greatest_rest, leaders, sizeof leaders);
    const uint32_t of_rest = BY_SIZE(size, greatest_rest, elements + done, count * size - done);
    return MAX(of_vectors, of_rest);
}

static ALWAYS_INLINE void look_up_sized(uint8_t *to, const uint8_t *entries, const uint8_t *indexes,
                                        unsigned index_size, size_t count, unsigned size)
{
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i++)
        memmove(to + i * size, entries + number_load(indexes + i * index_size, index_size) * size,
                size);
}

void elements_look_up(uint8_t *to, const uint8_t *entries, unsigned size, const uint8_t *indexes,
                      unsigned index_size, size_t count)
{
    if (index_size == 1)
        BY_SIZE(size, look_up_sized, to, entries, indexes, 1, count);
    else
        BY_SIZE(size, look_up_sized, to, entries, indexes, 2, count);
}

static ALWAYS_INLINE void copy_rest(uint8_t *to, size_t stride, const uint8_t *from,
                                    struct column source, size_t first, unsigned size)
{
    if (source.is_big_endian && size > 1) {
        for (size_t i = first; i < source.count; i++)
            number_store(to + i * stride, column_element(from, source, i, size), size);
        return;
    }
    UNROLLED_BY_4
    for (size_t i = first; i < source.count; i++)
        memmove(to + i * stride, from + source.start + i * source.stride, size);
}

void elements_swap(uint8_t *to, const uint8_t *from, size_t count, unsigned size)
{
    const size_t done = BY_VECTORS(copy_vectors(to, from, count * size, size));
    if (done < count * size)
        BY_SIZE(size, copy_rest, to, size, from, (struct column){0, size, count, size, true},
                done / size);
}

void elements_copy(uint8_t *to, struct column target, const uint8_t *from, struct column source)
{
    const unsigned size = source.size;
    size_t done = 0;
    to += target.start;
    source.is_big_endian ^= target.is_big_endian; /* now whether the bytes are swapped */
    if (source.stride == size && target.stride == size)
        done = BY_VECTORS(copy_vectors(to, from + source.start, source.count * size,
                                       source.is_big_endian ? size : 1));
    BY_SIZE(size, copy_rest, to, target.stride, from, source, done / size);
}

void bytes_copy(uint8_t *to, const uint8_t *from, size_t size)
{
    const size_t done = BY_VECTORS(copy_vectors(to, from, size, 1));
    memcpy(to + done, from + done, size - done);
}
