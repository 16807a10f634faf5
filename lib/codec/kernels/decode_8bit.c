/*
 * When nearly every codeword has 8 bits, the general kernel gets only one byte from a lookup. But
 * then no lookup need wait for another. Assume a row of such codewords, and translate them all at
 * once. Then keep those before the first 8 bits that were no whole codeword of a byte, decode that
 * one codeword in the usual way, and go on.
 */
#include "codec/kernels/decode_8bit.h"

#include "base/cpu.h"

/* These return how many bytes they have decoded at the lane's position, without moving it. */

static ALWAYS_INLINE size_t translate_words(const struct decode_table *table, const uint8_t *input,
                                            struct lane lane)
{
    enum { STEP = WORD_BITS / 8 };
    size_t done = 0;
    for (; lane.position + 8 * done < lane.end; done += STEP) {
        const uint64_t word = word_at_bit(input + done, lane.position);
        uint64_t bytes = 0;
        UNROLLED
        for (unsigned place = 0; place < STEP; place++)
            bytes |= table->placed[place][word >> (8 * place) & 0xff];
        word_store(lane.next + done, bytes);
        if (RARELY(bytes >> WORD_BITS))
            return done + leading_zeros(bytes);
    }
    return done;
}

#if HAVE_X86_KERNELS
#include <immintrin.h>

/* Ranks count codewords in their canonical order, which is the value of their 8 bits reversed. */
TARGET_AVX2 static ALWAYS_INLINE __m256i load_ranks(const uint8_t *from, __m128i phase)
{
    const __m256i nibble = _mm256_set1_epi8(0x0f);
    const __m256i reversed = _mm256_set_epi64x(0x0f070b030d050901, 0x0e060a020c040800,
                                               0x0f070b030d050901, 0x0e060a020c040800);
    const __m256i bits =
        _mm256_or_si256(_mm256_srl_epi64(_mm256_loadu_si256((const void *)from), phase),
                        _mm256_sll_epi64(_mm256_loadu_si256((const void *)(from + 1)),
                                         _mm_sub_epi64(_mm_cvtsi32_si128(8), phase)));
    const __m256i low = _mm256_shuffle_epi8(reversed, _mm256_and_si256(bits, nibble));
    const __m256i high =
        _mm256_shuffle_epi8(reversed, _mm256_and_si256(_mm256_srli_epi16(bits, 4), nibble));
    return _mm256_or_si256(_mm256_slli_epi16(low, 4), high);
}

/* A rank is its byte, but for the few bytes below it that have a codeword of another length. */
TARGET_AVX2 static size_t translate_vectors(const struct decode_table *table, const uint8_t *input,
                                            struct lane lane)
{
    const struct ranks_8bit *const ranks = &table->ranks;
    const __m128i phase = _mm_cvtsi32_si128((int)(lane.position % 8));
    const __m256i last = _mm256_set1_epi8((char)(ranks->count - 1));
    size_t done = 0;
    for (; lane.position + 8 * done < lane.end; done += sizeof(__m256i)) {
        const __m256i rank = _mm256_sub_epi8(load_ranks(input + lane.position / 8 + done, phase),
                                             _mm256_set1_epi8((char)ranks->first));
        __m256i bytes = rank;
        for (unsigned i = 0; i < ranks->gap_count; i++) {
            const __m256i gap = _mm256_set1_epi8((char)ranks->gaps[i]);
            bytes = _mm256_sub_epi8(bytes, _mm256_cmpeq_epi8(_mm256_max_epu8(rank, gap), rank));
        }
        _mm256_storeu_si256((void *)(lane.next + done), bytes);
        const uint32_t others =
            ~(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_min_epu8(rank, last), rank));
        if (others)
            return done + trailing_zeros(others);
    }
    return done;
}
#endif

static size_t translate(const struct decode_table *table, const uint8_t *input, struct lane lane)
{
#if HAVE_X86_KERNELS
    if (table->ranks.count > 0)
        return translate_vectors(table, input, lane);
#endif
    return translate_words(table, input, lane);
}

void decode_8bit(const struct decode_table *table, const uint8_t *input, struct lane *lane)
{
    struct lane local = *lane;
    do {
        const size_t wanted = (local.end - MIN(local.position, local.end) + 7) / 8;
        const size_t translated = translate(table, input, local);
        local.position += 8 * MIN(translated, wanted);
        local.next += MIN(translated, wanted);
    } while (local.position < local.end && lane_step(table, input, &local));
    *lane = local;
}
