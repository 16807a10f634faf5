#include "numeric/write/census.h"

#include "base/cpu.h"
#include "base/hash.h"
#include "codec/encode/histogram.h"

enum { SAMPLE_LEAST = 4096, SAMPLE_MOST = 16384, SAMPLE_SHARE = 12 };

_Static_assert(SAMPLE_MOST <= INT16_MAX && 2 * SAMPLE_LEAST <= INT16_MAX, "the counts fit");

/*
 * Copies a word from each of as many stretches of the bytes. The word's place in its stretch
 * varies, or records could fool the sample. `sample_size` is a multiple of 64.
 */
static void take_sample(uint8_t *sample, size_t sample_size, const uint8_t *bytes, size_t size)
{
    const size_t words = sample_size / 8, stretch = size / words;
    for (size_t i = 0; i < words; i += 8) {
        const uint64_t places = hash_mix(i + 1);
        UNROLLED
        for (size_t j = 0; j < 8; j++, bytes += stretch)
            memcpy(sample + 8 * (i + j), bytes + ((places >> 8 * j & 255) * (stretch - 7) >> 8), 8);
    }
}

/* Neighbouring bytes use different counters, so that a run does not wait on one counter. */
static void count_plainly(int16_t counts[restrict BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    enum { WAYS = 4, STEP = 2 * WAYS };
    _Alignas(64) int16_t ways[WAYS][BYTE_VALUES] = {{0}};
    size_t at = 0;
    for (; at + STEP <= size; at += STEP) {
        UNROLLED
        for (size_t i = 0; i < STEP; i++)
            ways[i % WAYS][bytes[at + i]]++;
    }
    for (; at < size; at++)
        ways[0][bytes[at]]++;
    for (size_t i = 0; i < BYTE_VALUES; i++)
        counts[i] = (int16_t)(ways[0][i] + ways[1][i] + ways[2][i] + ways[3][i]);
}

/* Of histogram_add's kernels, only AVX-512's makes up for its slow start within a sample. */
static void count(int16_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    if (size < 1536 || !cpu_has(CPU_AVX512)) {
        count_plainly(counts, bytes, size);
        return;
    }
    uint64_t wide[BYTE_VALUES] = {0};
    histogram_add(wide, bytes, size);
    for (size_t value = 0; value < BYTE_VALUES; value++)
        counts[value] = (int16_t)wide[value];
}

void census_take(struct census *census, const uint8_t *bytes, size_t size)
{
    census->is_sampled = size >= (size_t)2 * SAMPLE_LEAST;
    if (!census->is_sampled) {
        count(census->counts, bytes, size);
        return;
    }
    _Alignas(64) uint8_t sample[SAMPLE_MOST];
    const size_t sample_size = MIN(MAX(size / SAMPLE_SHARE, SAMPLE_LEAST), SAMPLE_MOST) / 64 * 64;
    take_sample(sample, sample_size, bytes, size);
    count(census->counts, sample, sample_size);
}

/* Counts that are too large to fit are scaled down, and are then treated as a sample's. */
void census_of_counts(struct census *census, const uint64_t counts[BYTE_VALUES], unsigned scale)
{
    uint64_t total = 0;
    for (size_t value = 0; value < BYTE_VALUES; value++)
        total += counts[value];
    const uint64_t divisor = MAX(scale, total / (INT16_MAX + 1) + 1);
    const uint64_t reciprocal = (UINT64_C(1) << 32) / divisor;
    for (size_t value = 0; value < BYTE_VALUES; value++)
        census->counts[value] = (int16_t)(counts[value] * reciprocal >> 32);
    census->is_sampled = divisor > 1;
}
