#include "numeric/kernels/likeness.h"

#include <stdlib.h>

#include "numeric/element.h"
#include "numeric/kernels/vector.h"

static ALWAYS_INLINE uint32_t bits_sized(const uint8_t *differences, size_t count, unsigned size)
{
    uint32_t sum = 0;
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i++) {
        const uint64_t zigzag = element_zigzag(number_load(differences + i * size, size), size);
        sum += size < 8 ? 63 - leading_zeros(4 * zigzag + 1) : bit_length(zigzag) + (zigzag > 0);
    }
    return sum;
}

#if HAVE_VECTORS
/* The same steps, since AMD's older instruction for leading zeros is slow. */
TARGET_VECTORS static uint32_t bits_by_instruction(const uint8_t *differences, size_t count,
                                                   unsigned size)
{
    return BY_SIZE(size, bits_sized, differences, count);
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

uint32_t differences_bits(const uint8_t *differences, size_t count, unsigned size)
{
#if HAVE_VECTORS
    if (cpu_has(CPU_VECTORS))
        return bits_by_instruction(differences, count, size);
#endif
    return BY_SIZE(size, bits_sized, differences, count);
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
