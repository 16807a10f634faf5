#include "numeric/write/census.h"

#include "base/hash.h"
#include "codec/encode/histogram.h"

enum { SAMPLE_LEAST = 4096, SAMPLE_MOST = 16384, SAMPLE_SHARE = 12 };

/* A sample is a word from each stretch of the bytes. Which one varies, or records could fool it. */
void census_take(struct census *census, const uint8_t *bytes, size_t size)
{
    *census = (struct census){.is_sampled = size >= (size_t)2 * SAMPLE_LEAST};
    if (!census->is_sampled) {
        histogram_add(census->counts, bytes, size);
        return;
    }
    _Alignas(64) uint8_t sample[SAMPLE_MOST];
    const size_t words = MIN(MAX(size / SAMPLE_SHARE, SAMPLE_LEAST), SAMPLE_MOST) / 64 * 8;
    const size_t stretch = size / words;
    for (size_t i = 0; i < words; i += 8) {
        const uint64_t places = hash_mix(i + 1);
        UNROLLED
        for (size_t j = 0; j < 8; j++, bytes += stretch)
            memcpy(sample + 8 * (i + j), bytes + ((places >> 8 * j & 255) * (stretch - 7) >> 8), 8);
    }
    histogram_add(census->counts, sample, 8 * words);
}

void census_of_counts(struct census *census, const uint64_t counts[BYTE_VALUES], unsigned scale)
{
    census->is_sampled = scale > 1;
    for (unsigned value = 0; value < BYTE_VALUES; value++)
        census->counts[value] = counts[value] / scale;
}
