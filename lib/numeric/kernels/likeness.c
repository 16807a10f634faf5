#include "numeric/kernels/likeness.h"

#include <stdlib.h>

#include "numeric/element.h"
#include "numeric/kernels/vector.h"

static ALWAYS_INLINE uint32_t bits_rest(const uint8_t *differences, size_t length, unsigned size)
{
    uint32_t sum = 0;
    UNROLLED_BY_4
    for (size_t at = 0; at < length; at += size) {
        const uint64_t zigzag = element_zigzag(number_load(differences + at, size), size);
        sum += size < 8 ? 63 - leading_zeros(4 * zigzag + 1) : bit_length(zigzag) + (zigzag > 0);
    }
    return sum;
}

#if HAVE_VECTORS
VECTOR_INLINE vector shift_right(vector elements, unsigned bits, unsigned size)
{
    return size == 2   ? (vector)((vector16)elements >> bits)
           : size == 4 ? (vector)((vector32)elements >> bits)
                       : (vector)((vector64)elements >> bits);
}

/* In each element, sets all the bytes that lie below one which is not 0. */
VECTOR_INLINE vector fill_low_bytes(vector elements, unsigned size)
{
    vector filled = (vector)(elements != 0);
    if (size >= 4) {
        filled |= shift_right(filled, 8, size);
        filled |= shift_right(filled, 16, size);
    }
    if (size == 8)
        filled |= shift_right(filled, 32, size);
    return elements | shift_right(filled, 8, size);
}

/* An element's length is the sum of its bytes' lengths, once the low bytes have been filled. */
VECTOR_INLINE size_t bits_sized_vectors(uint32_t *bits, const uint8_t *differences, size_t length,
                                        unsigned size)
{
    const vector of_low = vector_of_slice((slice){0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4});
    const vector of_high = vector_of_slice((slice){0, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8});
    const vector zero = {0};
    vector32 sums = {0};
    size_t at = 0;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE) {
        const vector values = vector_load(differences + at);
        const vector zigzags =
            AS_ELEMENTS(vector, size, values, values, (x + y) ^ -(x >> (8 * sizeof x[0] - 1)));
        const vector bytes = size > 1 ? fill_low_bytes(zigzags, size) : zigzags;
        const vector high = vector_lookup(of_high, bytes >> 4);
        const vector low = vector_lookup(of_low, bytes & 15) & (vector)(high == 0);
        const vector ones = AS_ELEMENTS(vector, size, values, zero, (__typeof__(x))(x != y) & 1);
        sums += vector_distances(high + low + ones, zero);
    }
    *bits = vector_total(sums);
    return at;
}

TARGET_VECTORS static size_t bits_vectors(uint32_t *bits, const uint8_t *differences, size_t length,
                                          unsigned size)
{
    return BY_SIZE(size, bits_sized_vectors, bits, differences, length);
}

/*
 * Twice a difference, plus the cap, is from 0 to twice the cap if the gap is small, and otherwise
 * above that. So it takes only a minimum, and then its distance from the cap is the capped gap.
 */
TARGET_VECTORS static size_t capped_vectors(uint32_t *sums, const uint8_t *const *starts,
                                            size_t runs, size_t first, size_t count)
{
    const vector cap = (vector){0} + GAP_CAP;
    for (size_t done = 0; done < count; done += GAP_GROUP) {
        vector32 totals[GAP_GROUP] = {{0}};
        for (size_t run = 0; run < runs; run++) {
            UNROLLED
            for (size_t at = 0; at < GAP_RUN_SIZE; at += VECTOR_SIZE) {
                const vector earlier = vector_load(starts[run] + at),
                             base = earlier + earlier + cap;
                UNROLLED
                for (size_t i = 0; i < GAP_GROUP; i++) {
                    const vector later = vector_load(starts[run] + at + first + done + i);
                    totals[i] += vector_distances(vector_min(base - later - later, cap + cap), cap);
                }
            }
        }
        UNROLLED
        for (size_t i = 0; i < GAP_GROUP; i++)
            if (done + i < count)
                sums[done + i] = vector_total(totals[i]);
    }
    return count;
}

TARGET_VECTORS static size_t gap_vectors(uint32_t sums[PHASES], const uint8_t *bytes,
                                         size_t distance, size_t runs, size_t stride)
{
    const vector middle = (vector){0} + 128;
    vector16 even = {0}, odd = {0};
    for (size_t run = 0; run < runs; run++, bytes += stride) {
        UNROLLED
        for (size_t at = 0; at < GAP_RUN_SIZE; at += VECTOR_SIZE) {
            const vector difference = vector_load(bytes + at) - vector_load(bytes + at + distance);
            const vector16 gaps = (vector16)vector_gap(difference + difference + middle, middle);
            even += gaps & 255;
            odd += gaps >> 8;
        }
    }
    UNROLLED
    for (size_t i = 0; i < VECTOR_SIZE / 2; i++) {
        sums[2 * i % PHASES] += even[i];
        sums[2 * i % PHASES + 1] += odd[i];
    }
    return runs;
}

TARGET_VECTORS static size_t distance_vectors(uint32_t *distance, const uint8_t *a,
                                              const uint8_t *b, size_t size)
{
    vector32 sums = {0};
    for (size_t at = 0; at < size; at += VECTOR_SIZE)
        sums += vector_distances(vector_load(a + at), vector_load(b + at));
    *distance = vector_total(sums);
    return size;
}

TARGET_VECTORS static size_t misses_by_vectors(const uint8_t *const probes[PROBES], size_t first,
                                               size_t end, uint32_t bar)
{
    enum { EACH = PROBE_SIZE / VECTOR_SIZE, COUNT = PROBES * EACH };
    const uint8_t *places[COUNT];
    vector vectors[COUNT];
    UNROLLED
    for (size_t i = 0; i < COUNT; i++) {
        places[i] = probes[i / EACH] + i % EACH * VECTOR_SIZE;
        vectors[i] = vector_load(places[i]);
    }
    size_t lag = first;
    for (; lag < end; lag++) {
        vector32 sums = {0};
        UNROLLED
        for (size_t i = 0; i < COUNT; i++)
            sums += vector_distances(vectors[i], vector_load(places[i] - lag));
        if (vector_total(sums) < bar)
            break;
    }
    return lag - first;
}
#endif

void byte_gaps(uint32_t sums[PHASES], const uint8_t *bytes, size_t distance, size_t runs,
               size_t stride)
{
    memset(sums, 0, PHASES * sizeof *sums);
    for (size_t run = BY_VECTORS(gap_vectors(sums, bytes, distance, runs, stride)); run < runs;
         run++) {
        const uint8_t *const start = bytes + run * stride;
        for (size_t at = 0; at < GAP_RUN_SIZE; at++) {
            const uint32_t gap = (uint8_t)(2 * (start[at] - start[at + distance]));
            sums[at % PHASES] += MIN(gap, 256 - gap);
        }
    }
}

void capped_gaps(uint32_t *sums, const uint8_t *const *starts, size_t runs, size_t first,
                 size_t count)
{
    for (size_t i = BY_VECTORS(capped_vectors(sums, starts, runs, first, count)); i < count; i++) {
        uint32_t sum = 0;
        for (size_t run = 0; run < runs; run++) {
            const uint8_t *const a = starts[run], *const b = a + first + i;
            for (size_t at = 0; at < GAP_RUN_SIZE; at++) {
                const uint8_t twice = (uint8_t)(2 * (a[at] - b[at])), negated = (uint8_t)-twice;
                const uint8_t gap = MIN(twice, negated);
                sum += MIN(gap, GAP_CAP);
            }
        }
        sums[i] = sum;
    }
}

uint32_t differences_bits(const uint8_t *differences, size_t count, unsigned size)
{
    uint32_t bits = 0;
    const size_t done = BY_VECTORS(bits_vectors(&bits, differences, count * size, size));
    return bits + BY_SIZE(size, bits_rest, differences + done, count * size - done);
}

uint32_t bytes_distance(const uint8_t *a, const uint8_t *b, size_t size)
{
    uint32_t distance = 0;
    for (size_t at = BY_VECTORS(distance_vectors(&distance, a, b, size)); at < size;
         at += PROBE_SIZE)
        for (size_t i = 0; i < PROBE_SIZE; i++)
            distance += (uint32_t)abs(a[at + i] - b[at + i]);
    return distance;
}

uint32_t probes_distance(const uint8_t *const probes[PROBES], size_t lag)
{
    uint32_t distance = 0;
    for (size_t i = 0; i < PROBES; i++)
        distance += bytes_distance(probes[i], probes[i] - lag, PROBE_SIZE);
    return distance;
}

size_t probes_next_match(const uint8_t *const probes[PROBES], size_t lag, size_t end, uint32_t bar)
{
    lag += BY_VECTORS(misses_by_vectors(probes, lag, end, bar));
    while (lag < end && probes_distance(probes, lag) >= bar)
        lag++;
    return lag;
}
