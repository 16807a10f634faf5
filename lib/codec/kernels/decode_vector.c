/*
 * A round loads 128 bits for each lane, and transposes them into vectors of 16-bit words, which
 * funnel shifts then move along. There are two such groups of 32 lanes. Everything else is done in
 * bytes, for both groups at once: the even bytes are the first group's, and the odd the second's.
 */
#include "codec/kernels/decode_vector.h"

#include "codec/kernels/transpose.h"

#if HAVE_X86_KERNELS
#include <stdbool.h>

enum { GROUPS = 2, WORDS = 8, ROUND_BITS = VECTOR_ROUND * VECTOR_LONGEST };

#define EVEN_BYTES UINT64_C(0x5555555555555555)

_Static_assert((int)ROUND_BITS < (int)VECTOR_RARE, "a round's sum tells if one was rare");
_Static_assert(ROUND_BITS + 7 <= 16 * WORDS, "one load serves a round");

struct window {
    __m512i lengths[2]; /* by its bits as the stream orders them */
    __m512i down, up; /* the shifts that bring its bits to a word's low byte, and to its high one */
    __m512i before;   /* the bits before it */
};

TARGET_AVX512 static ALWAYS_INLINE __m512i look_up(const uint8_t table[WINDOW_ENTRIES],
                                                   __m512i index)
{
    return _mm512_permutex2var_epi8(_mm512_load_si512(table), index, _mm512_load_si512(table + 64));
}

TARGET_AVX512 static ALWAYS_INLINE struct window make_window(const uint8_t lengths[WINDOW_ENTRIES],
                                                             unsigned offset)
{
    /* The numbers 0 to 63, with seven bits of each reversed. */
    const __m512i reversed = _mm512_add_epi8(
        _mm512_set1_epi64(0x7030501060204000),
        _mm512_mullo_epi32(_mm512_setr_epi32(0, 0, 8, 8, 4, 4, 12, 12, 2, 2, 10, 10, 6, 6, 14, 14),
                           _mm512_set1_epi8(1)));
    return (struct window){{look_up(lengths, reversed),
                            look_up(lengths, _mm512_add_epi8(reversed, _mm512_set1_epi8(1)))},
                           _mm512_set1_epi16((short)offset),
                           _mm512_set1_epi16((short)(8 - offset)),
                           _mm512_set1_epi8((char)((1U << offset) - 1))};
}

/* The low bytes of one vector and the high bytes of another, inverted. */
TARGET_AVX512 static ALWAYS_INLINE __m512i make_index(__m512i low, __m512i high)
{
    enum { SELECT_AND_INVERT = 0x1b };
    return _mm512_ternarylogic_epi32(low, high, _mm512_set1_epi16(0xff), SELECT_AND_INVERT);
}

TARGET_AVX512 static ALWAYS_INLINE void load_words(__m512i words[WORDS], const uint8_t *input,
                                                   const uint32_t *offsets, __m512i phase)
{
    UNROLLED
    for (size_t i = 0; i < WORDS; i++) {
        const uint32_t *const at = offsets + GROUPS * i;
        words[i] = _mm512_castsi128_si512(_mm_loadu_si128((const void *)(input + at[0])));
        words[i] = _mm512_inserti32x4(words[i], _mm_loadu_si128((const void *)(input + at[16])), 1);
        words[i] = _mm512_inserti32x4(words[i], _mm_loadu_si128((const void *)(input + at[32])), 2);
        words[i] = _mm512_inserti32x4(words[i], _mm_loadu_si128((const void *)(input + at[48])), 3);
    }
    transpose_words(words);
    UNROLLED
    for (size_t i = 0; i < WORDS; i++)
        words[i] = _mm512_shrdv_epi16(words[i], words[MIN(i + 1, WORDS - 1)], phase);
}

TARGET_AVX512 static ALWAYS_INLINE __m512i find_lengths(const struct window *windows,
                                                        unsigned window_count, __m512i first,
                                                        __m512i second)
{
    const __m512i start = make_index(first, _mm512_slli_epi16(second, 8));
    __m512i later = _mm512_setzero_si512();
    UNROLLED
    for (unsigned i = 1; i < window_count; i++) {
        const __m512i *const lengths = windows[i].lengths;
        const __m512i index = make_index(_mm512_srlv_epi16(first, windows[i].down),
                                         _mm512_sllv_epi16(second, windows[i].up));
        later = _mm512_or_si512(
            later, _mm512_maskz_permutex2var_epi8(_mm512_testn_epi8_mask(start, windows[i].before),
                                                  lengths[0], index, lengths[1]));
    }
    return _mm512_or_si512(
        _mm512_permutex2var_epi8(windows[0].lengths[0], start, windows[0].lengths[1]), later);
}

/* Each word of `tops` has a codeword in its top bits, as the stream orders them. */
TARGET_AVX512 static ALWAYS_INLINE __m512i find_bytes(const struct vector_table *table,
                                                      const __m512i tops[GROUPS], __m512i lengths,
                                                      bool many_ranks)
{
    const __m512i high_bytes = _mm512_set4_epi32(0x0f0f0d0d, 0x0b0b0909, 0x07070505, 0x03030101);
    const __m512i ends = _mm512_mask_shuffle_epi8(tops[1], EVEN_BYTES, tops[0], high_bytes);
    const __m512i mirror = _mm512_set1_epi64((long long)UINT64_C(0x8040201008040201));
    const __m512i bases = _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table->bases));
    const __m512i ranks = _mm512_add_epi8(_mm512_gf2p8affine_epi64_epi8(ends, mirror, 0),
                                          _mm512_shuffle_epi8(bases, lengths));
    const __m512i lower = look_up(table->bytes, ranks);
    return many_ranks ? _mm512_mask_blend_epi8(_mm512_movepi8_mask(ranks), lower,
                                               look_up(table->bytes + WINDOW_ENTRIES, ranks))
                      : lower;
}

/* Returns how many bits each lane has used, or at least VECTOR_RARE. */
TARGET_AVX512 static ALWAYS_INLINE __m512i run_round(const struct vector_table *table,
                                                     const struct window *windows,
                                                     __m512i words[GROUPS][WORDS],
                                                     uint8_t (*staged)[VECTOR_LANES],
                                                     unsigned window_count, bool many_ranks)
{
    __m512i used = _mm512_setzero_si512();
    __m512i next = find_lengths(windows, window_count, words[0][0], words[1][0]);
    UNROLLED
    for (unsigned step = 0; step < VECTOR_ROUND; step++) {
        const __m512i lengths = next;
        /* A funnel shift looks only at the low four bits of its count. */
        const __m512i counts[GROUPS] = {lengths, _mm512_srli_epi16(lengths, 8)};
        __m512i tops[GROUPS] = {words[0][0], words[1][0]};
        /*
         * Older instructions go first, so all that the next step waits for comes before the rest.
         */
        UNROLLED
        for (unsigned group = 0; group < GROUPS; group++)
            words[group][0] = _mm512_shrdv_epi16(words[group][0], words[group][1], counts[group]);
        next = find_lengths(windows, window_count, words[0][0], words[1][0]);
        UNROLLED
        for (unsigned group = 0; group < GROUPS; group++) {
            tops[group] = _mm512_shrdv_epi16(_mm512_setzero_si512(), tops[group], counts[group]);
            UNROLLED
            for (unsigned i = 1; i + step + 1 < WORDS; i++)
                words[group][i] =
                    _mm512_shrdv_epi16(words[group][i], words[group][i + 1], counts[group]);
        }
        used = _mm512_adds_epu8(used, lengths);
        _mm512_store_si512(staged[step], find_bytes(table, tops, lengths, many_ranks));
    }
    return used;
}

/* Four perfect shuffles turn the staged columns into 16 bytes for each row. */
TARGET_AVX512 static ALWAYS_INLINE void store_block(const struct vector_lanes *lanes, size_t column)
{
    enum { ROW = VECTOR_ROW_SIZE / sizeof(__m128i) };
    __m512i bytes[VECTOR_BLOCK];
    UNROLLED
    for (size_t i = 0; i < VECTOR_BLOCK; i++)
        bytes[i] = _mm512_load_si512(lanes->staged[i]);
    UNROLLED
    for (unsigned pass = 0; pass < 4; pass++) {
        __m512i mixed[VECTOR_BLOCK];
        UNROLLED
        for (size_t i = 0; i < VECTOR_BLOCK / 2; i++) {
            mixed[2 * i] = _mm512_unpacklo_epi8(bytes[i], bytes[i + VECTOR_BLOCK / 2]);
            mixed[2 * i + 1] = _mm512_unpackhi_epi8(bytes[i], bytes[i + VECTOR_BLOCK / 2]);
        }
        UNROLLED
        for (size_t i = 0; i < VECTOR_BLOCK; i++)
            bytes[i] = mixed[i];
    }
    __m128i *const start = (void *)(lanes->rows + column);
    UNROLLED
    for (size_t i = 0; i < VECTOR_BLOCK; i++) {
        start[i * ROW] = _mm512_castsi512_si128(bytes[i]);
        start[(i + 16) * ROW] = _mm512_extracti32x4_epi32(bytes[i], 1);
        start[(i + 32) * ROW] = _mm512_extracti32x4_epi32(bytes[i], 2);
        start[(i + 48) * ROW] = _mm512_extracti32x4_epi32(bytes[i], 3);
    }
}

/* Moves each lane on by its step, and notes its byte. Returns the lanes that are at their ends. */
TARGET_AVX512 static ALWAYS_INLINE uint64_t advance(struct vector_lanes *lanes, __m512i steps,
                                                    uint32_t *offsets)
{
    const __m128i quarters[] = {_mm512_castsi512_si128(steps), _mm512_extracti32x4_epi32(steps, 1),
                                _mm512_extracti32x4_epi32(steps, 2),
                                _mm512_extracti32x4_epi32(steps, 3)};
    uint64_t ended = 0;
    UNROLLED
    for (size_t i = 0; i < COUNT_OF(quarters); i++) {
        const __m512i positions = _mm512_add_epi32(_mm512_load_si512(lanes->positions + 16 * i),
                                                   _mm512_cvtepu8_epi32(quarters[i]));
        _mm512_store_si512(offsets + 16 * i, _mm512_srli_epi32(positions, 3));
        _mm512_store_si512(lanes->positions + 16 * i, positions);
        ended |=
            (uint64_t)_mm512_cmpge_epu32_mask(positions, _mm512_load_si512(lanes->ends + 16 * i))
            << 16 * i;
    }
    return ended;
}

TARGET_AVX512 static ALWAYS_INLINE void run_rounds(const struct vector_table *table,
                                                   const uint8_t *input, struct vector_lanes *lanes,
                                                   unsigned window_count, bool many_ranks)
{
    struct window windows[VECTOR_WINDOWS];
    UNROLLED
    for (unsigned i = 0; i < window_count; i++)
        windows[i] = make_window(table->lengths[i], table->offsets[i]);
    _Alignas(64) uint32_t offsets[VECTOR_LANES];
    _Alignas(64) uint8_t low_bytes[VECTOR_LANES];
    advance(lanes, _mm512_setzero_si512(), offsets);
    UNROLLED
    for (size_t i = 0; i < VECTOR_LANES; i += 16)
        _mm_storeu_si128((void *)(low_bytes + i),
                         _mm512_cvtepi32_epi8(_mm512_load_si512(lanes->positions + i)));

    const uint64_t active = lanes->active;
    __m512i phases = _mm512_load_si512(low_bytes);
    size_t column = lanes->column;
    uint64_t stalled = 0, ended = 0;
    do {
        if (column > 0 && column % VECTOR_BLOCK == 0)
            store_block(lanes, column - VECTOR_BLOCK);
        /* The offsets are to be loaded from memory, not picked out of vectors. */
        FORGET_MEMORY();
        __m512i words[GROUPS][WORDS];
        phases = _mm512_and_si512(phases, _mm512_set1_epi8(7));
        load_words(words[0], input, offsets, phases);
        load_words(words[1], input, offsets + 1, _mm512_srli_epi16(phases, 8));
        const __m512i used = run_round(table, windows, words, lanes->staged + column % VECTOR_BLOCK,
                                       window_count, many_ranks);
        const __m512i steps = _mm512_maskz_max_epi8(active, used, _mm512_setzero_si512());
        stalled = _mm512_movepi8_mask(used) & active;
        phases = _mm512_add_epi8(phases, steps);
        ended = advance(lanes, steps, offsets) & active;
        column += VECTOR_ROUND;
    } while (!(stalled | ended) && column < VECTOR_ROW_SIZE);
    lanes->stalled = stalled;
    lanes->ended = ended;
    lanes->column = column;
}

/* With its sizes as constants, the loop has no branches. */
TARGET_AVX512 static ALWAYS_INLINE void run_sized(const struct vector_table *table,
                                                  const uint8_t *input, struct vector_lanes *lanes,
                                                  bool many_ranks)
{
    if (table->window_count == 1)
        run_rounds(table, input, lanes, 1, many_ranks);
    else if (table->window_count == 2)
        run_rounds(table, input, lanes, 2, many_ranks);
    else if (table->window_count == 3)
        run_rounds(table, input, lanes, 3, many_ranks);
    else
        run_rounds(table, input, lanes, VECTOR_WINDOWS, many_ranks);
}

TARGET_AVX512 void decode_vector(const struct vector_table *table, const uint8_t *input,
                                 struct vector_lanes *lanes)
{
    if (table->rank_count > WINDOW_ENTRIES)
        run_sized(table, input, lanes, true);
    else
        run_sized(table, input, lanes, false);
}

TARGET_AVX512 void decode_vector_finish(struct vector_lanes *lanes)
{
    store_block(lanes, (lanes->column - 1) / VECTOR_BLOCK * VECTOR_BLOCK);
}
#endif
