/* Measuring how like itself some data is at a distance, which is how its shape is found. */
#ifndef NUMERIC_KERNELS_LIKENESS_H
#define NUMERIC_KERNELS_LIKENESS_H

#include <stddef.h>
#include <stdint.h>

enum {
    PHASES = 8,
    GAP_RUN_SIZE = 64,
    GAP_OF_NOISE = 64, /* the mean gap between two random bytes */
    GAP_CAP = 32,
    GAP_GROUP = 4, /* how many distances are measured at once */
    CAPPED_GAP_OF_NOISE = 28,
    PROBES = 4,
    PROBE_SIZE = 32,
};

/*
 * Sums the gaps between bytes and those `distance` after them, by their place modulo PHASES, over
 * runs that start `stride` apart. A gap is twice the bytes' distance modulo 128, and so ignores the
 * top bit, which is often a sign. With over 64 runs, the sums could overflow.
 */
void byte_gaps(uint32_t sums[PHASES], const uint8_t *bytes, size_t distance, size_t runs,
               size_t stride);

/*
 * Sums such gaps over the runs at `starts`, for each of `count` distances from `first` on. No gap
 * counts for more than GAP_CAP, so that bytes which are noise add little to the sums' scatter. It
 * may read as if there were GAP_GROUP more distances.
 */
void capped_gaps(uint32_t *sums, const uint8_t *const *starts, size_t runs, size_t first,
                 size_t count);

/* The total bits of dense differences after zigzag. Each that is not 0 counts one bit more. */
uint32_t differences_bits(const uint8_t *differences, size_t count, unsigned size);

/* The sum of the absolute differences of two stretches, whose size is a multiple of PROBE_SIZE. */
uint32_t bytes_distance(const uint8_t *a, const uint8_t *b, size_t size);

/* The sum of bytes_distance between each probe and the stretch `lag` before it. */
uint32_t probes_distance(const uint8_t *const probes[PROBES], size_t lag);

/* The first lag from `lag` on whose probes_distance is below the bar; or at least `end`. */
size_t probes_next_match(const uint8_t *const probes[PROBES], size_t lag, size_t end, uint32_t bar);

#endif
