#include "numeric/kernels/planes.h"

#include "numeric/element.h"
#include "numeric/kernels/avx512.h"
#include "numeric/kernels/vector.h"

/*
 * Each loop here copies the pointers to the planes first. The compiler would otherwise load them
 * again after every store, which for all it knows might have changed them.
 */

#if HAVE_VECTORS
/*
 * Both mappings shift an element by one bit, and then XOR a mask into it if the bit that fell off
 * was set. To rotate, that mask is the one bit that the shift left empty. To zigzag, it is all the
 * bits. This gives the mask for each element in a word, or 0 for no mapping.
 */
static ALWAYS_INLINE uint64_t mapping_masks(enum mapping mapping, unsigned empty_bit, unsigned size)
{
    if (mapping == MAP_ROTATE)
        return UINT64_MAX / element_wrap(UINT64_MAX, size) << empty_bit;
    return mapping == MAP_ZIGZAG ? UINT64_MAX : 0;
}

/*
 * A lookup sorts the bytes of each slice by their plane. The slices then make a square, in which
 * each has one part for each plane, and that square is transposed.
 */
VECTOR_INLINE void split_sized(uint8_t *const *planes, const uint8_t *elements, size_t count,
                               uint64_t masks, unsigned size)
{
    const vector mask = (vector)((vector64){0} + masks);
    const uint8_t part = (uint8_t)(SLICE_SIZE / size);
    const vector by_plane =
        vector_of_slice(SLICE_PLACES % part * (uint8_t)size + SLICE_PLACES / part);
    uint8_t *to[ELEMENT_MAX_SIZE];
    memcpy(to, planes, size * sizeof *to);
    for (size_t at = 0; at < count; at = next_step(at, VECTOR_SIZE, count)) {
        vector vectors[ELEMENT_MAX_SIZE];
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vectors[i] = vector_load_slices(elements + at * size + i * SLICE_SIZE,
                                            (size_t)size * SLICE_SIZE);
            if (masks != 0)
                vectors[i] = ELEMENTS_MAPPED(vector, size, vectors[i], mask);
            vectors[i] = vector_lookup(vectors[i], by_plane);
        }
        vectors_interleave(vectors, size, trailing_zeros(size), part);
        UNROLLED
        for (size_t i = 0; i < size; i++)
            vector_store(to[i] + at, vectors[i]);
    }
}

TARGET_VECTORS static size_t split_vectors(uint8_t *const *planes, const uint8_t *elements,
                                           size_t count, unsigned size, enum mapping mapping)
{
    if (count < VECTOR_SIZE)
        return 0;
    const uint64_t masks = BY_SIZE(size, mapping_masks, mapping, 0);
#if HAVE_X86_KERNELS
    if (count >= AVX512_SIZE && cpu_has(CPU_AVX512)) {
        planes_split_avx512(planes, elements, count, size, masks);
        return count;
    }
#endif
    if (masks == 0)
        BY_SIZE(size, split_sized, planes, elements, count, 0);
    else
        BY_SIZE(size, split_sized, planes, elements, count, masks);
    return count;
}

/* In each slice, the planes are the rows of a matrix of bytes, and its columns are the elements. */
VECTOR_INLINE void join_sized(uint8_t *elements, const uint8_t *const *planes, size_t count,
                              uint64_t masks, unsigned size)
{
    const vector mask = (vector)((vector64){0} + masks);
    const uint8_t *from[ELEMENT_MAX_SIZE];
    memcpy(from, planes, size * sizeof *from);
    for (size_t at = 0; at < count; at = next_step(at, VECTOR_SIZE, count)) {
        vector vectors[ELEMENT_MAX_SIZE];
        UNROLLED
        for (size_t i = 0; i < size; i++)
            vectors[i] = vector_load(from[i] + at);
        vectors_interleave(vectors, size, trailing_zeros(size), 1);
        UNROLLED
        for (size_t i = 0; i < size; i++)
            if (masks != 0)
                vectors[i] = ELEMENTS_UNMAPPED(vector, size, vectors[i], mask);
        UNROLLED
        for (size_t i = 0; i < (size_t)SLICES * size; i++)
            slice_store(elements + at * size + i * SLICE_SIZE,
                        vector_slice(vectors[i % size], (unsigned)i / size));
    }
}

TARGET_VECTORS static size_t join_vectors(uint8_t *elements, const uint8_t *const *planes,
                                          size_t count, unsigned size, enum mapping mapping)
{
    if (planes[0] == elements) /* in place, no two steps may overlap */
        count -= count % AVX512_SIZE;
    if (count < VECTOR_SIZE)
        return 0;
    const uint64_t masks = BY_SIZE(size, mapping_masks, mapping, 8 * size - 1);
#if HAVE_X86_KERNELS
    if (count >= AVX512_SIZE && cpu_has(CPU_AVX512)) {
        planes_join_avx512(elements, planes, count, size, masks);
        return count;
    }
#endif
    if (masks == 0)
        BY_SIZE(size, join_sized, elements, planes, count, 0);
    else
        BY_SIZE(size, join_sized, elements, planes, count, masks);
    return count;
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
