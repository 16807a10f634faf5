/*
 * What the numeric kernels need of AVX2 and of NEON, under one set of names. A vector is made of
 * slices of 16 bytes: two with AVX2, and one with NEON. An operation that moves bytes keeps each
 * within its slice. For arithmetic, the kernels use the compiler's own operators.
 */
#ifndef NUMERIC_KERNELS_VECTOR_H
#define NUMERIC_KERNELS_VECTOR_H

#include "base/cpu.h"

#if !HAVE_VECTORS
#define BY_VECTORS(call) 0
#else

/*
 * Calls a vector kernel if the processor can run it. The kernel returns how many items it has done,
 * and the caller's plain loop does the rest. Without vectors, this gives 0.
 */
#define BY_VECTORS(call) (cpu_has(CPU_VECTORS) ? (call) : 0)
#define VECTOR_INLINE TARGET_VECTORS static ALWAYS_INLINE

enum { SLICE_SIZE = 16, SLICES = HAVE_X86_KERNELS ? 2 : 1, VECTOR_SIZE = SLICES * SLICE_SIZE };

typedef uint8_t slice __attribute__((vector_size(SLICE_SIZE)));
typedef uint16_t slice16 __attribute__((vector_size(SLICE_SIZE)));
typedef uint32_t slice32 __attribute__((vector_size(SLICE_SIZE)));
typedef uint64_t slice64 __attribute__((vector_size(SLICE_SIZE)));
typedef uint8_t vector __attribute__((vector_size(VECTOR_SIZE)));
typedef uint16_t vector16 __attribute__((vector_size(VECTOR_SIZE)));
typedef uint32_t vector32 __attribute__((vector_size(VECTOR_SIZE)));
typedef uint64_t vector64 __attribute__((vector_size(VECTOR_SIZE)));
typedef float vector_float __attribute__((vector_size(VECTOR_SIZE)));
typedef double vector_double __attribute__((vector_size(VECTOR_SIZE)));

/*
 * Evaluates an expression element by element. `a` and `b` are of that type, vector or slice. In the
 * expression they are called `x` and `y`, and are made of unsigned elements of `size` bytes.
 */
#define AS_ELEMENTS(type, size, a, b, expression)                                                  \
    ((size) == 1   ? AS_TYPE(type, type, a, b, expression)                                         \
     : (size) == 2 ? AS_TYPE(type, type##16, a, b, expression)                                     \
     : (size) == 4 ? AS_TYPE(type, type##32, a, b, expression)                                     \
                   : AS_TYPE(type, type##64, a, b, expression))
#define AS_TYPE(type, elements, a, b, expression)                                                  \
    __extension__({                                                                                \
        const elements x = (elements)(a), y = (elements)(b);                                       \
        (type)(expression);                                                                        \
    })

/* These shift each element by a bit, and XOR the mask into it if the bit that fell off was set. */
#define ELEMENTS_MAPPED(type, size, elements, mask)                                                \
    AS_ELEMENTS(type, size, elements, mask, (x + x) ^ (-(x >> (8 * sizeof x[0] - 1)) & y))
#define ELEMENTS_UNMAPPED(type, size, elements, mask)                                              \
    AS_ELEMENTS(type, size, elements, mask, x >> 1 ^ (-(x & 1) & y))

/*
 * Where the step after the one at `at` starts, in a loop over at least `step` items. The last step
 * is moved back to end with the items, so it may repeat some work, and no plain loop need follow.
 */
static ALWAYS_INLINE size_t next_step(size_t at, size_t step, size_t count)
{
    at += step;
    return RARELY(at + step > count && at < count) ? count - step : at;
}

VECTOR_INLINE slice slice_load(const uint8_t *from)
{
    slice bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

VECTOR_INLINE void slice_store(uint8_t *to, slice bytes)
{
    memcpy(to, &bytes, sizeof bytes);
}

VECTOR_INLINE vector vector_load(const uint8_t *from)
{
    vector bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

VECTOR_INLINE void vector_store(uint8_t *to, vector bytes)
{
    memcpy(to, &bytes, sizeof bytes);
}

enum { TRANSLATE_VECTORS = 4, TRANSLATE_SIZE = TRANSLATE_VECTORS * VECTOR_SIZE };

/*
 * Each processor has its own version of these:
 *
 * slice_lookup, vector_lookup   An index of 0 to 15 picks a byte. An index of 128 or more gives 0.
 * vector_of_slices              Puts a vector together. NEON leaves out the second slice.
 * vector_slice                  Takes one slice of a vector.
 * vector_zip                    Interleaves the elements in the low or high halves of two slices.
 * vector_at_least               Gives a bit for each byte that is not below its bound.
 * vector_min                    Gives the lesser of each pair of bytes.
 * vector_gap                    Gives the absolute difference of each pair of bytes.
 * vector_distances              Gives partial sums of those gaps, which vector_total adds up.
 * vector_float_of               Rounds signed 32-bit integers to floats.
 * vector_divide                 Divides floats, in assembly, so that no compiler option can turn
 *                               the division into a multiplication, which rounds differently.
 * vectors_translate             Looks TRANSLATE_SIZE bytes up in a table of 256.
 */
#if HAVE_X86_KERNELS
#include "numeric/kernels/vector_avx2.h"
#else
#include "numeric/kernels/vector_neon.h"
#endif

VECTOR_INLINE vector vector_of_slice(slice bytes)
{
    return vector_of_slices(bytes, bytes);
}

/* For these two, the slices lie `distance` apart in memory. */

VECTOR_INLINE vector vector_load_slices(const uint8_t *from, size_t distance)
{
    return vector_of_slices(slice_load(from), slice_load(from + (SLICES - 1) * distance));
}

VECTOR_INLINE void vector_store_slices(uint8_t *to, size_t distance, vector bytes)
{
    UNROLLED
    for (unsigned i = 0; i < SLICES; i++)
        slice_store(to + i * distance, vector_slice(bytes, i));
}

/*
 * Takes a slice of each of `count` vectors as one list of elements, and shuffles it like a pack of
 * cards: the first half is interleaved with the second. Each pass rotates the bits of an element's
 * index left by one. So if the list is a matrix, as many passes as the number of its row has bits
 * will transpose it.
 */
VECTOR_INLINE void vectors_interleave(vector *vectors, size_t count, unsigned passes, unsigned size)
{
    UNROLLED
    for (unsigned pass = 0; pass < passes; pass++) {
        vector mixed[SLICE_SIZE];
        UNROLLED
        for (size_t i = 0; i < count; i++)
            mixed[i] = vector_zip(vectors[i / 2], vectors[i / 2 + count / 2], i % 2, size);
        UNROLLED
        for (size_t i = 0; i < count; i++)
            vectors[i] = mixed[i];
    }
}

/* Each byte holds its own index. */
#define SLICE_PLACES ((slice){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})

#endif
#endif
