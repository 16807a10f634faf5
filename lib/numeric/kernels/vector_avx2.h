/* AVX2's part of vector.h, which explains it. */
#ifndef NUMERIC_KERNELS_VECTOR_AVX2_H
#define NUMERIC_KERNELS_VECTOR_AVX2_H

#include <immintrin.h>

VECTOR_INLINE lane lane_lookup(lane table, lane indexes)
{
    return (lane)_mm_shuffle_epi8((__m128i)table, (__m128i)indexes);
}

VECTOR_INLINE vector vector_lookup(vector table, vector indexes)
{
    return (vector)_mm256_shuffle_epi8((__m256i)table, (__m256i)indexes);
}

VECTOR_INLINE vector vector_of_lanes(lane first, lane second)
{
    return (vector)_mm256_set_m128i((__m128i)second, (__m128i)first);
}

VECTOR_INLINE lane vector_lane(vector bytes, unsigned number)
{
    return (lane)(number == 0 ? _mm256_castsi256_si128((__m256i)bytes)
                              : _mm256_extracti128_si256((__m256i)bytes, 1));
}

VECTOR_INLINE vector vector_zip(vector a, vector b, bool high)
{
    return (vector)(high ? _mm256_unpackhi_epi8((__m256i)a, (__m256i)b)
                         : _mm256_unpacklo_epi8((__m256i)a, (__m256i)b));
}

VECTOR_INLINE uint32_t vector_at_least(vector bytes, vector bounds)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(bytes >= bounds));
}

VECTOR_INLINE vector vector_gap(vector a, vector b)
{
    return (vector)_mm256_max_epu8((__m256i)a, (__m256i)b) -
           (vector)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

VECTOR_INLINE vector32 vector_distances(vector a, vector b)
{
    return (vector32)_mm256_sad_epu8((__m256i)a, (__m256i)b);
}

VECTOR_INLINE uint32_t vector_total(vector32 distances)
{
    const __m128i halves = (__m128i)((lane32)vector_lane((vector)distances, 0) +
                                     (lane32)vector_lane((vector)distances, 1));
    return ((lane32)halves + (lane32)_mm_unpackhi_epi64(halves, halves))[0];
}

VECTOR_INLINE vector vector_float_of(vector integers)
{
    return (vector)_mm256_cvtepi32_ps((__m256i)integers);
}

VECTOR_INLINE vector vector_divide(vector a, vector b, unsigned size)
{
    if (size == sizeof(float))
        __asm__("vdivps %1, %0, %0" : "+x"(a) : "x"(b));
    else
        __asm__("vdivpd %1, %0, %0" : "+x"(a) : "x"(b));
    return a;
}

#endif
