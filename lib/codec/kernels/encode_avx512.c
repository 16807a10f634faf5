/*
 * The AVX-512 encoder, 64 bytes a step. Byte permutes look up lengths and codes, and neighbours are
 * merged until each 64-bit element holds four codes. A running sum of the lengths tells each
 * element its bit offset; the elements are shifted there, each takes over the unfinished byte of
 * the one before, and a byte compress closes the gaps. A step that holds a long code goes to the
 * scalar encoder.
 */
#include "codec/kernels/encode.h"

#if HAVE_X86_KERNELS
#include <immintrin.h>

enum {
    STEP = 64,
    LONGEST_CODE = 16, /* what low_bits and high_bits hold */
};

/* Eight runs of bits, one in each element. */
struct runs {
    __m512i bits, lengths;
};

/* A bit_cursor in vectors. */
struct stream {
    uint8_t *next;
    __m512i pending;  /* in the last element */
    __m512i position; /* in every element; only its low three bits matter */
};

TARGET_AVX512 static ALWAYS_INLINE __m512i look_up(const uint8_t table[BYTE_VALUES], __m512i bytes)
{
    const __m512i lower =
        _mm512_permutex2var_epi8(_mm512_loadu_si512(table), bytes, _mm512_loadu_si512(table + 64));
    const __m512i upper = _mm512_permutex2var_epi8(_mm512_loadu_si512(table + 128), bytes,
                                                   _mm512_loadu_si512(table + 192));
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), lower, upper);
}

/* From 32 codes and their lengths, 16 bits each, to eight runs of four codes. */
TARGET_AVX512 static ALWAYS_INLINE struct runs merge(__m512i codes, __m512i lengths)
{
    const __m512i low16 = _mm512_set1_epi32(0xffff);
    const __m512i low32 = _mm512_set1_epi64(0xffffffff);
    const __m512i pairs = _mm512_or_si512(
        _mm512_and_si512(codes, low16),
        _mm512_sllv_epi32(_mm512_srli_epi32(codes, 16), _mm512_and_si512(lengths, low16)));
    const __m512i first_pair_length =
        _mm512_maskz_madd_epi16(0x5555, lengths, _mm512_set1_epi16(1));
    return (struct runs){
        .bits = _mm512_or_si512(_mm512_and_si512(pairs, low32),
                                _mm512_sllv_epi64(_mm512_srli_epi64(pairs, 32), first_pair_length)),
        .lengths = _mm512_sad_epu8(lengths, _mm512_setzero_si512()),
    };
}

TARGET_AVX512 static ALWAYS_INLINE __m512i running_sum(__m512i values)
{
    const __m512i zero = _mm512_setzero_si512();
    values = _mm512_add_epi64(values, _mm512_alignr_epi64(values, zero, 7));
    values = _mm512_add_epi64(values, _mm512_alignr_epi64(values, zero, 6));
    return _mm512_add_epi64(values, _mm512_alignr_epi64(values, zero, 4));
}

TARGET_AVX512 static ALWAYS_INLINE void append(struct stream *stream, struct runs runs)
{
    const __m512i seven = _mm512_set1_epi64(7);
    const __m512i ends = running_sum(runs.lengths);
    const __m512i starts = _mm512_add_epi64(stream->position, _mm512_sub_epi64(ends, runs.lengths));
    const __m512i offsets = _mm512_and_si512(starts, seven);
    const __m512i whole_bits = _mm512_andnot_si512(seven, _mm512_add_epi64(offsets, runs.lengths));
    const __m512i shifted = _mm512_sllv_epi64(runs.bits, offsets);

    /*
     * An element that finishes no byte must hand on what it was handed, hence two passes. Two are
     * enough: every run has at least four bits, so the next element does finish one.
     */
    __m512i unfinished = _mm512_srlv_epi64(shifted, whole_bits);
    __m512i words = _mm512_or_si512(shifted, _mm512_alignr_epi64(unfinished, stream->pending, 7));
    unfinished = _mm512_srlv_epi64(words, whole_bits);
    words = _mm512_or_si512(shifted, _mm512_alignr_epi64(unfinished, stream->pending, 7));

    const __m512i all = _mm512_set1_epi8(-1);
    const __mmask64 whole = _mm512_cmpneq_epi8_mask(_mm512_sllv_epi64(all, whole_bits), all);
    _mm512_storeu_si512(stream->next, _mm512_mask_compress_epi8(words, whole, words));
    stream->next += _mm_popcnt_u64(whole);
    stream->pending = unfinished;
    stream->position = _mm512_add_epi64(stream->position, _mm512_permutexvar_epi64(seven, ends));
}

TARGET_AVX512 static ALWAYS_INLINE uint64_t last_element(__m512i vector)
{
    const __m512i rotated = _mm512_alignr_epi64(vector, vector, 7);
    return (uint64_t)_mm_cvtsi128_si64(_mm512_castsi512_si128(rotated));
}

/* Stops before the first step that holds a long code or is not whole. */
TARGET_AVX512 static size_t encode_steps(const struct encode_table *restrict table,
                                         const uint8_t *bytes, size_t size,
                                         struct bit_cursor *cursor)
{
    /* Unpacking works within 128-bit quarters; this order makes its results come out in line. */
    const __m512i order = _mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7);
    const __m512i zero = _mm512_setzero_si512();
    struct stream stream = {cursor->next, _mm512_set1_epi64((long long)cursor->pending),
                            _mm512_set1_epi64((long long)cursor->count)};
    size_t done = 0;
    for (; size - done >= STEP; done += STEP) {
        const __m512i input = _mm512_permutexvar_epi64(order, _mm512_loadu_si512(bytes + done));
        const __m512i lengths = look_up(table->lengths, input);
        const __m512i low = look_up(table->low_bits, input);
        const __m512i high = look_up(table->high_bits, input);
        const struct runs first =
            merge(_mm512_unpacklo_epi8(low, high), _mm512_unpacklo_epi8(lengths, zero));
        const struct runs second =
            merge(_mm512_unpackhi_epi8(low, high), _mm512_unpackhi_epi8(lengths, zero));

        const __m512i longest_run = _mm512_max_epu64(first.lengths, second.lengths);
        if (RARELY(_mm512_cmpgt_epu8_mask(lengths, _mm512_set1_epi8(LONGEST_CODE)) ||
                   _mm512_cmpgt_epu64_mask(longest_run, _mm512_set1_epi64(WORD_BITS))))
            break;
        append(&stream, first);
        append(&stream, second);
    }
    *cursor = (struct bit_cursor){stream.next, last_element(stream.pending),
                                  last_element(stream.position) % 8};
    return done;
}

size_t encode_avx512(const struct encode_table *table, const uint8_t *bytes, size_t size,
                     struct bit_cursor *cursor)
{
    size_t done = 0;
    while (done < size) {
        done += encode_steps(table, bytes + done, size - done, cursor);
        const size_t awkward = MIN(STEP, size - done);
        const size_t coded = encode_bmi2(table, bytes + done, awkward, cursor);
        done += coded;
        if (coded < awkward)
            break;
    }
    return done;
}

#endif
