/*
 * VBMI2 has one instruction that spreads bytes out to the set bits of a mask, and one that closes
 * them up. Those are a fork's merge and split, on 64 bytes at a time.
 *
 * Neither instruction is used in its form that zeroes the other bytes, which on AMD waits for
 * whatever was in the register before. Nor do bytes close up on their way to memory, which is very
 * slow on Zen 4.
 */
#include "numeric/kernels/avx512.h"

#include "numeric/element.h"
#include "numeric/kernels/vector.h"

#if HAVE_X86_KERNELS
#include <immintrin.h>

#define AVX512_INLINE TARGET_AVX512 static ALWAYS_INLINE

enum { STEP = AVX512_SIZE, STEP_BITS = 8 * STEP };

/* For the compiler's own operators, and for AS_ELEMENTS. */
typedef uint8_t wide __attribute__((vector_size(STEP)));
typedef uint16_t wide16 __attribute__((vector_size(STEP)));
typedef uint32_t wide32 __attribute__((vector_size(STEP)));
typedef uint64_t wide64 __attribute__((vector_size(STEP)));

/* A mask of the first `count` bytes of a vector, for a count of up to 64. */
AVX512_INLINE uint64_t first_bytes(size_t count)
{
    return _bzhi_u64(UINT64_MAX, (unsigned)count);
}

TARGET_AVX512 size_t bitmap_ones_avx512(const uint8_t *bitmap, size_t count)
{
    size_t ones = 0;
    if (count >= STEP_BITS) {
        __m512i sums = _mm512_setzero_si512();
        for (; count >= STEP_BITS; count -= STEP_BITS, bitmap += STEP)
            sums = _mm512_add_epi64(sums, _mm512_popcnt_epi64(_mm512_loadu_si512(bitmap)));
        ones = (size_t)_mm512_reduce_add_epi64(sums);
    }
    for (; count >= 64; count -= 64, bitmap += 8)
        ones += count_ones(word_load(bitmap));
    return ones + count_ones(word_low_bits(word_load(bitmap), (unsigned)count));
}

AVX512_INLINE void merge_sides(uint8_t *to, size_t count, const uint8_t *bitmap,
                               const uint8_t *left, const uint8_t *right, bool left_repeats)
{
    const __m512i repeated = _mm512_set1_epi8((char)*left);
    for (size_t at = 0; at < count; at += STEP, bitmap += STEP / 8) {
        const uint64_t bits = word_load(bitmap);
        __m512i merged = repeated;
        if (!left_repeats) {
            merged = _mm512_loadu_si512(left);
            merged = _mm512_mask_expand_epi8(merged, ~bits, merged);
            left += STEP - count_ones(bits);
        }
        _mm512_storeu_si512(to + at,
                            _mm512_mask_expand_epi8(merged, bits, _mm512_loadu_si512(right)));
        right += count_ones(bits);
    }
}

TARGET_AVX512 void fork_merge_avx512(uint8_t *to, size_t count, const uint8_t *bitmap,
                                     const uint8_t *left, const uint8_t *right, bool left_repeats)
{
    if (left_repeats)
        merge_sides(to, count, bitmap, left, right, true);
    else
        merge_sides(to, count, bitmap, left, right, false);
}

AVX512_INLINE void store_chosen(uint8_t *to, uint64_t chosen, __m512i bytes)
{
    _mm512_storeu_si512(to, _mm512_mask_compress_epi8(bytes, chosen, bytes));
}

AVX512_INLINE size_t split_sides(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound,
                                 uint8_t *right, bool keeps_left)
{
    const __m512i bounds = _mm512_set1_epi8((char)bound);
    size_t rights = 0;
    for (size_t at = 0; at < count; at += STEP, bitmap += STEP / 8) {
        const __m512i mixed = _mm512_loadu_si512(bytes + at);
        const uint64_t bits =
            _mm512_cmpge_epu8_mask(mixed, bounds) & first_bytes(MIN(count - at, STEP));
        word_store(bitmap, bits);
        if (keeps_left)
            store_chosen(bytes + at - rights, ~bits, mixed);
        store_chosen(right + rights, bits, mixed);
        rights += count_ones(bits);
    }
    return rights;
}

TARGET_AVX512 size_t fork_split_avx512(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound,
                                       uint8_t *right, bool keeps_left)
{
    return keeps_left ? split_sides(bitmap, bytes, count, bound, right, true)
                      : split_sides(bitmap, bytes, count, bound, right, false);
}

/* Each byte holds its own index. */
AVX512_INLINE __m512i byte_places(void)
{
    return _mm512_set_epi64(0x3f3e3d3c3b3a3938, 0x3736353433323130, 0x2f2e2d2c2b2a2928,
                            0x2726252423222120, 0x1f1e1d1c1b1a1918, 0x1716151413121110,
                            0x0f0e0d0c0b0a0908, 0x0706050403020100);
}

/* Eight fields make `bits` whole bytes. Each word gets those, and each of its bytes one field. */
TARGET_AVX512 void table_unpack_avx512(uint8_t *to, size_t count, const uint8_t *fields,
                                       unsigned bits, const uint8_t *values)
{
    const __m512i word_numbers =
        _mm512_and_si512(_mm512_srli_epi64(byte_places(), 3), _mm512_set1_epi8(7));
    const __m512i places =
        _mm512_add_epi8(_mm512_mullo_epi16(word_numbers, _mm512_set1_epi16((short)bits)),
                        _mm512_set1_epi64(0x0706050403020100));
    const __m512i shifts = _mm512_set1_epi64(0x0706050403020100 * (long long)bits);
    /* The values are repeated all along the table, so the bits above a field do no harm. */
    const __m512i table = _mm512_shuffle_epi8(
        _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)values)),
        _mm512_and_si512(byte_places(), _mm512_set1_epi8((char)((1 << bits) - 1))));
    for (size_t at = 0; at < count; at += STEP, fields += (size_t)STEP / 8 * bits) {
        const __m512i words = _mm512_permutexvar_epi8(
            places, _mm512_castsi256_si512(_mm256_loadu_si256((const void *)fields)));
        _mm512_storeu_si512(
            to + at, _mm512_permutexvar_epi8(_mm512_multishift_epi64_epi8(shifts, words), table));
    }
}

/* Neighbours close up in twos, fours and eights. Then each word starts with `bits` whole bytes. */
TARGET_AVX512 void table_pack_avx512(uint8_t *fields, const uint8_t *bytes, size_t count,
                                     unsigned bits, uint8_t first)
{
    const __m512i firsts = _mm512_set1_epi8((char)first);
    const __m512i by_twos = _mm512_set1_epi16((short)(1 | 0x100 << bits));
    const __m512i by_fours = _mm512_set1_epi32(1 | 0x10000 << 2 * bits);
    const __m512i gap = _mm512_set1_epi64(32 - 4 * bits);
    const uint64_t filled = first_bytes(bits) * (UINT64_MAX / 255);
    for (size_t at = 0; at < count; at += STEP, fields += (size_t)STEP / 8 * bits) {
        const __m512i ones = _mm512_maskz_sub_epi8(first_bytes(MIN(count - at, STEP)),
                                                   _mm512_loadu_si512(bytes + at), firsts);
        const __m512i fours = _mm512_madd_epi16(_mm512_maddubs_epi16(by_twos, ones), by_fours);
        const __m512i eights = _mm512_or_si512(fours, _mm512_srlv_epi64(fours, gap));
        _mm256_storeu_si256((void *)fields, _mm512_castsi512_si256(
                                                _mm512_mask_compress_epi8(eights, filled, eights)));
    }
}

AVX512_INLINE __m512i translate(const __m512i quarters[4], __m512i bytes)
{
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes),
                                  _mm512_permutex2var_epi8(quarters[0], bytes, quarters[1]),
                                  _mm512_permutex2var_epi8(quarters[2], bytes, quarters[3]));
}

TARGET_AVX512 void table_translate_avx512(uint8_t *to, const uint8_t *from, size_t count,
                                          const uint8_t table[256])
{
    __m512i quarters[4];
    UNROLLED
    for (size_t i = 0; i < COUNT_OF(quarters); i++)
        quarters[i] = _mm512_loadu_si512(table + i * STEP);
    for (; count > STEP; count -= STEP, to += STEP, from += STEP)
        _mm512_storeu_si512(to, translate(quarters, _mm512_loadu_si512(from)));
    const uint64_t valid = first_bytes(count);
    _mm512_mask_storeu_epi8(to, valid, translate(quarters, _mm512_maskz_loadu_epi8(valid, from)));
}

/* Indexes from 64 up pick from the second vector. */
AVX512_INLINE wide pick(wide indexes, wide first, wide second)
{
    return (wide)_mm512_permutex2var_epi8((__m512i)first, (__m512i)indexes, (__m512i)second);
}

/* Each pass puts all the even bytes before all the odd ones. */
AVX512_INLINE void split_sized(uint8_t *const *planes, const uint8_t *elements, size_t count,
                               uint64_t masks, unsigned size)
{
    const wide mask = (wide)((wide64){0} + masks), evens = (wide)byte_places() * 2;
    uint8_t *to[ELEMENT_MAX_SIZE];
    memcpy(to, planes, size * sizeof *to);
    for (size_t at = 0; at < count; at = next_step(at, STEP, count)) {
        wide vectors[ELEMENT_MAX_SIZE], sorted[ELEMENT_MAX_SIZE];
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vectors[i] = (wide)_mm512_loadu_si512(elements + at * size + i * STEP);
            if (masks != 0)
                vectors[i] = ELEMENTS_MAPPED(wide, size, vectors[i], mask);
        }
        UNROLLED
        for (unsigned pass = 0; pass < trailing_zeros(size); pass++) {
            UNROLLED
            for (size_t i = 0; i < size; i++)
                sorted[i] = pick(evens + (uint8_t)(2 * i / size), vectors[2 * i % size],
                                 vectors[2 * i % size + 1]);
            UNROLLED
            for (size_t i = 0; i < size; i++)
                vectors[i] = sorted[i];
        }
        UNROLLED
        for (size_t i = 0; i < size; i++)
            _mm512_storeu_si512(to[i] + at, (__m512i)vectors[i]);
    }
}

TARGET_AVX512 void planes_split_avx512(uint8_t *const *planes, const uint8_t *elements,
                                       size_t count, unsigned size, uint64_t masks)
{
    if (masks == 0)
        BY_SIZE(size, split_sized, planes, elements, count, 0);
    else
        BY_SIZE(size, split_sized, planes, elements, count, masks);
}

/* Each pass interleaves the first half of all the bytes with the second. */
AVX512_INLINE void join_sized(uint8_t *elements, const uint8_t *const *planes, size_t count,
                              uint64_t masks, unsigned size)
{
    const wide mask = (wide)((wide64){0} + masks), places = (wide)byte_places();
    const wide low_halves = places / 2 + places % 2 * STEP;
    const uint8_t *from[ELEMENT_MAX_SIZE];
    memcpy(from, planes, size * sizeof *from);
    for (size_t at = 0; at < count; at = next_step(at, STEP, count)) {
        wide vectors[ELEMENT_MAX_SIZE], mixed[ELEMENT_MAX_SIZE];
        UNROLLED
        for (size_t i = 0; i < size; i++)
            vectors[i] = (wide)_mm512_loadu_si512(from[i] + at);
        UNROLLED
        for (unsigned pass = 0; pass < trailing_zeros(size); pass++) {
            UNROLLED
            for (size_t i = 0; i < size; i++)
                mixed[i] = pick(low_halves + (uint8_t)(i % 2 * STEP / 2), vectors[i / 2],
                                vectors[i / 2 + size / 2]);
            UNROLLED
            for (size_t i = 0; i < size; i++)
                vectors[i] = mixed[i];
        }
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            if (masks != 0)
                vectors[i] = ELEMENTS_UNMAPPED(wide, size, vectors[i], mask);
            _mm512_storeu_si512(elements + at * size + i * STEP, (__m512i)vectors[i]);
        }
    }
}

TARGET_AVX512 void planes_join_avx512(uint8_t *elements, const uint8_t *const *planes, size_t count,
                                      unsigned size, uint64_t masks)
{
    if (masks == 0)
        BY_SIZE(size, join_sized, elements, planes, count, 0);
    else
        BY_SIZE(size, join_sized, elements, planes, count, masks);
}

AVX512_INLINE __m512i add_elements(__m512i a, __m512i b, unsigned size)
{
    return (__m512i)AS_ELEMENTS(wide, size, a, b, x + y);
}

/*
 * A vector is added to itself moved by the distance, then moved by twice that, and so on. The last
 * `distance` bytes of the vector before are then added all along it, as the carry.
 */
AVX512_INLINE size_t sum_sized(uint8_t *bytes, size_t length, size_t distance, unsigned size)
{
    const unsigned steps = 6 - trailing_zeros(size);
    __m512i moves[6], phases = byte_places();
    uint64_t moved[6];
    UNROLLED
    for (unsigned step = steps; step-- > 0;) {
        const size_t move = MIN(distance << step, STEP);
        const __m512i by = _mm512_set1_epi8((char)move);
        moves[step] = _mm512_sub_epi8(byte_places(), by);
        moved[step] = ~first_bytes(move);
        /* This is long division, and leaves each byte's index modulo the distance. */
        phases = _mm512_min_epu8(phases, _mm512_sub_epi8(phases, by));
    }
    const __m512i repeat_last = _mm512_sub_epi8(phases, _mm512_set1_epi8((char)distance));

    const bool divides_vector = (distance & (distance - 1)) == 0;
    size_t at = 0;
    for (__m512i carry = _mm512_setzero_si512(); at + STEP <= length; at += STEP) {
        __m512i sums = _mm512_loadu_si512(bytes + at);
        UNROLLED
        for (unsigned step = 0; step < steps; step++)
            sums = add_elements(sums, _mm512_maskz_permutexvar_epi8(moved[step], moves[step], sums),
                                size);
        const __m512i finished = add_elements(sums, carry, size);
        _mm512_storeu_si512(bytes + at, finished);
        if (divides_vector) /* the same carry, but its slow step need not wait for the last */
            carry = add_elements(carry, _mm512_permutexvar_epi8(repeat_last, sums), size);
        else
            carry = _mm512_permutexvar_epi8(repeat_last, finished);
    }
    return at;
}

TARGET_AVX512 size_t sums_along_avx512(uint8_t *bytes, size_t length, size_t distance,
                                       unsigned size)
{
    return BY_SIZE(size, sum_sized, bytes, length, distance);
}
#endif
