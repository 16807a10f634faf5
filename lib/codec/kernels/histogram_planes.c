/*
 * 512 bytes are transposed into eight planes, one for each bit. Those give 16 masks for the values
 * of the low half of a byte, and 16 for the high half. A byte's count is the number of bits in one
 * mask and another. High halves that do not occur in a block cost nothing, which is most in text.
 */
#include "codec/kernels/histogram_planes.h"

#include "codec/kernels/transpose.h"

#if HAVE_X86_KERNELS
#include <stdbool.h>
#include <string.h>

enum { PLANE_SIZE = 512, STRIPES = 8, BLOCK_SIZE = STRIPES * PLANE_SIZE, HALF_VALUES = 16 };

/* By the value of a half, and then by the stripe of 512 bytes. */
typedef __m512i block_masks[HALF_VALUES][STRIPES];

/* Which byte lands in which bit of a plane does not matter, as long as it is the same in each. */
TARGET_AVX512 static ALWAYS_INLINE void make_planes(__m512i planes[8], const uint8_t *bytes)
{
    const __m512i unit = _mm512_set1_epi64((long long)UINT64_C(0x8040201008040201));
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        planes[i] = _mm512_gf2p8affine_epi64_epi8(unit, _mm512_loadu_si512(bytes + 64 * i), 0);
    /*
     * Byte n of each word now holds bit n of its eight bytes. Shuffles move n to the vector's
     * number.
     */
    const __m512i pair_up = _mm512_set4_epi32(0x0f070e06, 0x0d050c04, 0x0b030a02, 0x09010800);
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        planes[i] = _mm512_shuffle_epi8(planes[i], pair_up);
    transpose_words(planes);
}

/* The constants are truth tables, each true for one value of the last two planes. */
TARGET_AVX512 static ALWAYS_INLINE void make_masks(block_masks masks, size_t stripe,
                                                   const __m512i planes[4])
{
    const __m512i a = planes[0], b = planes[1], c = planes[2], d = planes[3];
    const __m512i pairs[] = {_mm512_ternarylogic_epi64(a, b, b, 0x01), _mm512_andnot_si512(b, a),
                             _mm512_andnot_si512(a, b), _mm512_and_si512(a, b)};
    UNROLLED
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        masks[i][stripe] = _mm512_ternarylogic_epi64(pairs[i], d, c, 0x10);
        masks[i + 4][stripe] = _mm512_ternarylogic_epi64(pairs[i], d, c, 0x20);
        masks[i + 8][stripe] = _mm512_ternarylogic_epi64(pairs[i], d, c, 0x40);
        masks[i + 12][stripe] = _mm512_ternarylogic_epi64(pairs[i], d, c, 0x80);
    }
}

TARGET_AVX512 static ALWAYS_INLINE bool any_set(const __m512i masks[STRIPES])
{
    __m512i any = masks[0];
    UNROLLED
    for (size_t i = 1; i < STRIPES; i++)
        any = _mm512_or_si512(any, masks[i]);
    return _mm512_test_epi64_mask(any, any);
}

/* Counts the 16 bytes that have one high half. */
TARGET_AVX512 static ALWAYS_INLINE void
count_row(__m512i sums[HALF_VALUES], const __m512i high[STRIPES], block_masks low, bool is_first)
{
    __m512i held[STRIPES];
    UNROLLED
    for (size_t i = 0; i < STRIPES; i++)
        held[i] = high[i];
    for (size_t value = 0; value < HALF_VALUES; value++) {
        __m512i sum = is_first ? _mm512_setzero_si512() : sums[value];
        UNROLLED
        for (size_t i = 0; i < STRIPES; i++)
            sum = _mm512_add_epi64(sum,
                                   _mm512_popcnt_epi64(_mm512_and_si512(held[i], low[value][i])));
        sums[value] = sum;
    }
}

/* Adds up each of eight vectors, all at once. */
TARGET_AVX512 static ALWAYS_INLINE void add_sums(uint64_t counts[8], __m512i sums[8])
{
    const __m512i evens = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
    const __m512i odds = _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15);
    UNROLLED
    for (size_t left = 4; left > 0; left /= 2) {
        UNROLLED
        for (size_t i = 0; i < left; i++)
            sums[i] =
                _mm512_add_epi64(_mm512_permutex2var_epi64(sums[2 * i], evens, sums[2 * i + 1]),
                                 _mm512_permutex2var_epi64(sums[2 * i], odds, sums[2 * i + 1]));
    }
    _mm512_storeu_si512(counts, _mm512_add_epi64(_mm512_loadu_si512(counts), sums[0]));
}

TARGET_AVX512 static ALWAYS_INLINE void count_block(__m512i sums[BYTE_VALUES],
                                                    bool seen[HALF_VALUES], const uint8_t *bytes)
{
    block_masks low;
    block_masks high;
    for (size_t stripe = 0; stripe < STRIPES; stripe++) {
        __m512i planes[8];
        make_planes(planes, bytes + stripe * PLANE_SIZE);
        make_masks(low, stripe, planes);
        make_masks(high, stripe, planes + 4);
    }
    for (size_t value = 0; value < HALF_VALUES; value++) {
        if (!any_set(high[value]))
            continue;
        count_row(sums + HALF_VALUES * value, high[value], low, !seen[value]);
        seen[value] = true;
    }
}

TARGET_AVX512 void histogram_planes(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    __m512i sums[BYTE_VALUES];
    bool seen[HALF_VALUES] = {false};
    for (size_t done = 0; done < size; done += BLOCK_SIZE) {
        /* The last block is filled up with zeros, which are taken off again. */
        _Alignas(64) uint8_t last[BLOCK_SIZE];
        const size_t left = size - done;
        if (left < BLOCK_SIZE) {
            memcpy(last, bytes + done, left);
            memset(last + left, 0, BLOCK_SIZE - left);
            counts[0] -= BLOCK_SIZE - left;
        }
        count_block(sums, seen, left < BLOCK_SIZE ? last : bytes + done);
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte += 8)
        if (seen[byte / HALF_VALUES])
            add_sums(counts + byte, sums + byte);
}
#endif
