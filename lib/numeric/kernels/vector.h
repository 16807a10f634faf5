/*
 * What the numeric kernels need of AVX2 and of NEON, under one set of names. A lane is 16 bytes. A
 * vector is two lanes with AVX2, and one with NEON. Bytes move only within their lanes. For
 * arithmetic, the kernels use the compiler's own operators.
 */
#ifndef NUMERIC_KERNELS_VECTOR_H
#define NUMERIC_KERNELS_VECTOR_H

#include "base/cpu.h"

#if !HAVE_VECTORS
#define BY_VECTORS(call) 0
#else

/* A vector kernel returns how much it has done, and a plain loop does the rest. */
#define BY_VECTORS(call) (cpu_has(CPU_VECTORS) ? (call) : 0)
#define VECTOR_INLINE TARGET_VECTORS static ALWAYS_INLINE

enum { LANE_SIZE = 16, LANES = HAVE_X86_KERNELS ? 2 : 1, VECTOR_SIZE = LANES * LANE_SIZE };

typedef uint8_t lane __attribute__((vector_size(LANE_SIZE)));
typedef uint16_t lane16 __attribute__((vector_size(LANE_SIZE)));
typedef uint32_t lane32 __attribute__((vector_size(LANE_SIZE)));
typedef uint64_t lane64 __attribute__((vector_size(LANE_SIZE)));
typedef uint8_t vector __attribute__((vector_size(VECTOR_SIZE)));
typedef uint16_t vector16 __attribute__((vector_size(VECTOR_SIZE)));
typedef uint32_t vector32 __attribute__((vector_size(VECTOR_SIZE)));
typedef uint64_t vector64 __attribute__((vector_size(VECTOR_SIZE)));
typedef float vector_float __attribute__((vector_size(VECTOR_SIZE)));
typedef double vector_double __attribute__((vector_size(VECTOR_SIZE)));

/* Works out an expression of `x` and `y`, which are two vectors or lanes as elements of a size. */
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

VECTOR_INLINE lane lane_load(const uint8_t *from)
{
    lane bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

VECTOR_INLINE void lane_store(uint8_t *to, lane bytes)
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

/*
 * Each processor has its own version of these:
 *
 * lane_lookup, vector_lookup   Each index of 0 to 15 picks a byte. One of 128 or more gives 0.
 * vector_of_lanes              Puts a vector together. NEON leaves out the second lane.
 * vector_lane                  Takes one apart.
 * vector_zip                   Interleaves the low or high halves of two vectors' lanes.
 * vector_at_least              Gives a bit for each byte that is not below its bound.
 * vector_gap                   Gives the absolute difference of each pair of bytes.
 * vector_distances             Gives partial sums of those, which vector_total adds up.
 * vector_float_of              Rounds signed 32-bit integers to floats.
 * vector_divide                Is assembly, so that no compiler option makes it a multiplication.
 */
#if HAVE_X86_KERNELS
#include "numeric/kernels/vector_avx2.h"
#else
#include "numeric/kernels/vector_neon.h"
#endif

VECTOR_INLINE vector vector_of_lane(lane bytes)
{
    return vector_of_lanes(bytes, bytes);
}

/* These two take lanes that lie `distance` apart in memory. */

VECTOR_INLINE vector vector_load_lanes(const uint8_t *from, size_t distance)
{
    return vector_of_lanes(lane_load(from), lane_load(from + (LANES - 1) * distance));
}

VECTOR_INLINE void vector_store_lanes(uint8_t *to, size_t distance, vector bytes)
{
    UNROLLED
    for (unsigned i = 0; i < LANES; i++)
        lane_store(to + i * distance, vector_lane(bytes, i));
}

/* Each byte is its own place in the lane. */
#define LANE_PLACES ((lane){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})

#endif
#endif
