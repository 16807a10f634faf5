#include "numeric/kernels/planes.h"

#include "numeric/element.h"
#include "numeric/kernels/vector.h"

/*
 * Each loop here copies the pointers to the planes first. The compiler would otherwise load them
 * again after every store, which for all it knows might have changed them.
 */

#if HAVE_VECTORS
/*
 * Both mappings shift an element by one bit, and then XOR a mask into it if the bit that fell off
 * was set. To rotate, that mask is the one bit that the shift left empty, which is `bit` in byte
 * number `byte`. To zigzag, it is all the bits.
 */
VECTOR_INLINE vector mapping_mask(enum mapping mapping, unsigned byte, uint8_t bit, unsigned size)
{
    const slice one_bit = (slice)((SLICE_PLACES & (uint8_t)(size - 1)) == (uint8_t)byte) & bit;
    return mapping == MAP_ROTATE ? vector_of_slice(one_bit) : ~(vector){0};
}

/* In each slice, 16 elements are the rows of a matrix of bytes. Its columns are the planes. */
VECTOR_INLINE size_t split_sized(uint8_t *const *planes, const uint8_t *elements, size_t count,
                                 enum mapping mapping, unsigned size)
{
    const vector mask = mapping_mask(mapping, 0, 1, size);
    uint8_t *to[ELEMENT_MAX_SIZE];
    memcpy(to, planes, size * sizeof *to);
    size_t at = 0;
    for (; at + VECTOR_SIZE <= count; at += VECTOR_SIZE) {
        vector vectors[ELEMENT_MAX_SIZE];
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vectors[i] = vector_load_slices(elements + at * size + i * SLICE_SIZE,
                                            (size_t)size * SLICE_SIZE);
            if (mapping != MAP_NOTHING)
                vectors[i] = AS_ELEMENTS(vector, size, vectors[i], mask,
                                         (x + x) ^ (-(x >> (8 * sizeof x[0] - 1)) & y));
        }
        vectors_interleave(vectors, size, size > 1 ? 4 : 0, 1);
        UNROLLED
        for (size_t i = 0; i < size; i++)
            vector_store(to[i] + at, vectors[i]);
    }
    return at;
}

TARGET_VECTORS static size_t split_vectors(uint8_t *const *planes, const uint8_t *elements,
                                           size_t count, unsigned size, enum mapping mapping)
{
    return mapping == MAP_NOTHING ? BY_SIZE(size, split_sized, planes, elements, count, MAP_NOTHING)
                                  : BY_SIZE(size, split_sized, planes, elements, count, mapping);
}

VECTOR_INLINE size_t join_sized(uint8_t *elements, const uint8_t *const *planes, size_t count,
                                enum mapping mapping, unsigned size)
{
    const vector mask = mapping_mask(mapping, size - 1, 0x80, size);
    const uint8_t *from[ELEMENT_MAX_SIZE];
    memcpy(from, planes, size * sizeof *from);
    size_t at = 0;
    for (; at + VECTOR_SIZE <= count; at += VECTOR_SIZE) {
        vector vectors[ELEMENT_MAX_SIZE];
        UNROLLED
        for (size_t i = 0; i < size; i++)
            vectors[i] = vector_load(from[i] + at);
        vectors_interleave(vectors, size, trailing_zeros(size), 1);
        UNROLLED
        for (size_t i = 0; i < size; i++)
            if (mapping != MAP_NOTHING)
                vectors[i] = AS_ELEMENTS(vector, size, vectors[i], mask, x >> 1 ^ (-(x & 1) & y));
        UNROLLED
        for (size_t i = 0; i < (size_t)SLICES * size; i++)
            slice_store(elements + at * size + i * SLICE_SIZE,
                        vector_slice(vectors[i % size], (unsigned)i / size));
    }
    return at;
}

TARGET_VECTORS static size_t join_vectors(uint8_t *elements, const uint8_t *const *planes,
                                          size_t count, unsigned size, enum mapping mapping)
{
    return mapping == MAP_NOTHING ? BY_SIZE(size, join_sized, elements, planes, count, MAP_NOTHING)
                                  : BY_SIZE(size, join_sized, elements, planes, count, mapping);
}
#endif

static ALWAYS_INLINE void split_rest(uint8_t *const *planes, const uint8_t *elements, size_t at,
                                     size_t count, enum mapping mapping, unsigned size)
{
    uint8_t *to[ELEMENT_MAX_SIZE];
    memcpy(to, planes, size * sizeof *to);
    for (; at < count; at++) {
        const uint64_t element = number_load(elements + at * size, size);
        const uint64_t mapped = mapping == MAP_ROTATE   ? element_rotate(element, size)
                                : mapping == MAP_ZIGZAG ? element_zigzag(element, size)
                                                        : element;
        UNROLLED
        for (unsigned i = 0; i < size; i++)
            to[i][at] = (uint8_t)(mapped >> 8 * i);
    }
}

void planes_split(uint8_t *const *planes, const uint8_t *elements, size_t count, unsigned size,
                  enum mapping mapping)
{
    const size_t done = BY_VECTORS(split_vectors(planes, elements, count, size, mapping));
    BY_SIZE(size, split_rest, planes, elements, done, count, mapping);
}

static ALWAYS_INLINE void join_rest(uint8_t *elements, const uint8_t *const *planes, size_t at,
                                    size_t count, enum mapping mapping, unsigned size)
{
    const uint8_t *from[ELEMENT_MAX_SIZE];
    memcpy(from, planes, size * sizeof *from);
    for (; at < count; at++) {
        uint64_t mapped = 0;
        UNROLLED
        for (unsigned i = 0; i < size; i++)
            mapped |= (uint64_t)from[i][at] << 8 * i;
        const uint64_t element = mapping == MAP_ROTATE   ? mapped >> 1 | mapped << (8 * size - 1)
                                 : mapping == MAP_ZIGZAG ? mapped >> 1 ^ -(mapped & 1)
                                                         : mapped;
        number_store(elements + at * size, element, size);
    }
}

void planes_join(uint8_t *elements, const uint8_t *const *planes, size_t count, unsigned size,
                 enum mapping mapping)
{
    const size_t done = BY_VECTORS(join_vectors(elements, planes, count, size, mapping));
    BY_SIZE(size, join_rest, elements, planes, done, count, mapping);
}
