/* AVX2's part of vector.h, which explains it. */
#ifndef NUMERIC_KERNELS_VECTOR_AVX2_H
#define NUMERIC_KERNELS_VECTOR_AVX2_H

#include <immintrin.h>

VECTOR_INLINE slice slice_lookup(slice table, slice indexes)
{
    return (slice)_mm_shuffle_epi8((__m128i)table, (__m128i)indexes);
}

VECTOR_INLINE vector vector_lookup(vector table, vector indexes)
{
    return (vector)_mm256_shuffle_epi8((__m256i)table, (__m256i)indexes);
}

VECTOR_INLINE vector vector_of_slices(slice first, slice second)
{
    return (vector)_mm256_set_m128i((__m128i)second, (__m128i)first);
}

VECTOR_INLINE slice vector_slice(vector bytes, unsigned number)
{
    return (slice)(number == 0 ? _mm256_castsi256_si128((__m256i)bytes)
                               : _mm256_extracti128_si256((__m256i)bytes, 1));
}

VECTOR_INLINE vector vector_zip(vector a, vector b, bool high, unsigned size)
{
    const __m256i x = (__m256i)a, y = (__m256i)b;
    switch (size) {
    case 1:
        return (vector)(high ? _mm256_unpackhi_epi8(x, y) : _mm256_unpacklo_epi8(x, y));
    case 2:
        return (vector)(high ? _mm256_unpackhi_epi16(x, y) : _mm256_unpacklo_epi16(x, y));
    case 4:
        return (vector)(high ? _mm256_unpackhi_epi32(x, y) : _mm256_unpacklo_epi32(x, y));
    default:
        return (vector)(high ? _mm256_unpackhi_epi64(x, y) : _mm256_unpacklo_epi64(x, y));
    }
}

VECTOR_INLINE uint32_t vector_at_least(vector bytes, vector bounds)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(bytes >= bounds));
}

VECTOR_INLINE vector vector_min(vector a, vector b)
{
    return (vector)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

VECTOR_INLINE vector vector_gap(vector a, vector b)
{
    return (vector)_mm256_max_epu8((__m256i)a, (__m256i)b) - vector_min(a, b);
}

VECTOR_INLINE vector32 vector_distances(vector a, vector b)
{
    return (vector32)_mm256_sad_epu8((__m256i)a, (__m256i)b);
}

VECTOR_INLINE uint32_t vector_total(vector32 distances)
{
    const __m128i halves = (__m128i)((slice32)vector_slice((vector)distances, 0) +
                                     (slice32)vector_slice((vector)distances, 1));
    return ((slice32)halves + (slice32)_mm_unpackhi_epi64(halves, halves))[0];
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

/*
 * Looks up those bytes that lie in one part of a table: `size` entries from `first` on, which is a
 * multiple of the size. The part is up to 8 rows of 16 entries. A lookup reads one row by the low
 * four bits of each index, and gives 0 for a negative index. The indexes go down by 16 for each
 * row, so a byte is looked up in its own row and in all the rows before it. Each row is first XORed
 * with the one before, so that all but the byte's own entry cancel out.
 */
VECTOR_INLINE void translate_part(vector found[TRANSLATE_VECTORS], const uint8_t *from,
                                  const uint8_t table[256], uint8_t first, size_t size)
{
    vector indexes[TRANSLATE_VECTORS], before = {0};
    UNROLLED
    for (size_t i = 0; i < TRANSLATE_VECTORS; i++)
        indexes[i] = vector_load(from + i * VECTOR_SIZE) ^ first;
    for (size_t row = 0; row < size; row += SLICE_SIZE) {
        const vector entries =
            (vector)_mm256_broadcastsi128_si256((__m128i)slice_load(table + first + row));
        UNROLLED
        for (size_t i = 0; i < TRANSLATE_VECTORS; i++) {
            found[i] ^= vector_lookup(entries ^ before, indexes[i]);
            indexes[i] = (vector)_mm256_subs_epi8((__m256i)indexes[i], _mm256_set1_epi8(16));
        }
        before = entries;
    }
}

/* Small differences, and the exponents of floats, often agree in their high bits. */
VECTOR_INLINE void vectors_translate(uint8_t *to, const uint8_t *from, const uint8_t table[256])
{
    vector found[TRANSLATE_VECTORS] = {{0}}, differing = {0};
    UNROLLED
    for (size_t i = 0; i < TRANSLATE_VECTORS; i++)
        differing |= vector_load(from + i * VECTOR_SIZE) ^ *from;
    if (_mm256_testz_si256((__m256i)differing, _mm256_set1_epi8(-32))) {
        translate_part(found, from, table, *from & 0xe0, 32);
    } else {
        translate_part(found, from, table, *from & 0x80, 128);
        if (_mm256_movemask_epi8((__m256i)differing))
            translate_part(found, from, table, ~*from & 0x80, 128);
    }
    UNROLLED
    for (size_t i = 0; i < TRANSLATE_VECTORS; i++)
        vector_store(to + i * VECTOR_SIZE, found[i]);
}

#endif
