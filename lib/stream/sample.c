#include "stream/sample.h"

#include "base/hash.h"
#include "codec/bits/word.h"
#include "codec/decode/block_decoder.h"
#include "format/member.h"
#include "huffman/lengths.h"

enum { WORD_SIZE = sizeof(uint64_t), STRETCH = SAMPLE_SHARE * WORD_SIZE };

uint8_t sample_counts(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, uint64_t seed)
{
    /*
     * One word is taken from each stretch of bytes. Its place in the stretch varies at random,
     * since a fixed place would see only some of the fields in an array of records.
     */
    _Alignas(64) uint8_t sample[SAMPLED_MAX_SIZE / SAMPLE_SHARE];
    enum { GROUP = 16 };
    for (size_t i = 0; i < sizeof sample / WORD_SIZE; i += GROUP) {
        const uint64_t choices = hash_mix(seed + i);
        UNROLLED
        for (size_t j = 0; j < GROUP; j++)
            memcpy(sample + (i + j) * WORD_SIZE,
                   bytes + (i + j) * STRETCH + (choices >> 3 * j) % SAMPLE_SHARE * WORD_SIZE,
                   WORD_SIZE);
    }
    uint64_t found[BYTE_VALUES] = {0};
    unsigned bits = 0;
    histogram_add(found, sample, sizeof sample);
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        counts[byte] += SAMPLE_SHARE * found[byte];
        bits |= found[byte] > 0 ? byte : 0;
    }

    /* Unless the sample has shown every bit already, the OR must be taken over all the bytes. */
    uint64_t words[SAMPLE_SHARE] = {0};
    for (size_t at = 0; bits != UINT8_MAX && at < SAMPLED_MAX_SIZE; at += STRETCH) {
        UNROLLED
        for (size_t i = 0; i < SAMPLE_SHARE; i++)
            words[i] |= word_load(bytes + at + i * WORD_SIZE);
    }
    for (size_t i = 0; i < sizeof words; i++)
        bits |= ((const uint8_t *)words)[i];
    return (uint8_t)bits;
}

/*
 * A codeword longer than the decoder's index is slow to decode, so rare values are given the weight
 * that keeps them within it. That takes code space from the others. Where there are many rare
 * values and the rest pack very tightly, the weight is lowered until the loss is small.
 */
static uint64_t least_weight(const uint64_t counts[BYTE_VALUES], size_t size)
{
    uint64_t bits = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        bits += counts[byte] * MAX(leading_zeros(counts[byte] | 1) - leading_zeros(size), 1);
    for (uint64_t least = size >> block_decoder_index_bits(bits);; least /= 2) {
        uint64_t added = 0;
        for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
            added += counts[byte] > 0 ? least - MIN(counts[byte], least) : 0;
        if (added <= bits / 200)
            return least;
    }
}

void code_for_sample(const uint64_t counts[BYTE_VALUES], size_t size, uint8_t possible,
                     struct code *code)
{
    /*
     * Good and Turing's estimate: the values that a sample missed are together about as common as
     * those that it saw just once. They share that weight equally.
     */
    unsigned missed = 0;
    unsigned seen_once = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        missed += counts[byte] == 0 && (byte & possible) == byte;
        seen_once += counts[byte] == SAMPLE_SHARE;
    }
    const uint64_t least = least_weight(counts, size);
    const uint64_t guess = MIN(1 + SAMPLE_SHARE * seen_once / (missed + 1), MAX(least, 1));
    uint64_t weights[SYMBOL_COUNT];
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        weights[byte] = counts[byte] > 0            ? MAX(counts[byte], least)
                        : (byte & possible) == byte ? guess
                                                    : 0;
    member_count_frame(weights, "");
    huffman_code(weights, code);
}
