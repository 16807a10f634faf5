/*
 * Guessing what data will cost from a few hundred of its elements. All of it is in integers, so
 * that every machine makes the same choices.
 */
#ifndef NUMERIC_CHOOSE_ESTIMATE_H
#define NUMERIC_CHOOSE_ESTIMATE_H

#include <assert.h>

#include "codec/bits/word.h"
#include "numeric/format.h"

enum {
    BIT = 1024, /* costs are in 1024ths of a bit */
    LEAST_POINTS = 16,
    MAX_POINTS = 512,
    /* For a piece of up to this size, only the likeliest plans are worth the time to try. */
    HASTY_SIZE = 32 * 1024,
};

/* At most 7% too high: one step of Newton's method, from a power of two. */
static inline size_t rough_root(size_t number)
{
    const unsigned half = bit_length(number) / 2;
    return ((number >> half) + ((size_t)1 << half)) / 2;
}

/*
 * How many of that many elements to sample: a multiple of LEAST_POINTS. A wrong choice costs in
 * proportion to the data, so the best balance with the time of choosing is near the square root.
 */
static inline size_t points_for(size_t count)
{
    const size_t points = MIN(2 * rough_root(count), MAX_POINTS);
    return MAX(points / LEAST_POINTS, 1) * LEAST_POINTS;
}

/* Takes each of that many points once, in an order that soon reaches every part of the data. */
static inline size_t shuffled_point(size_t number, size_t points)
{
    return number * 7 % LEAST_POINTS * (points / LEAST_POINTS) + number / LEAST_POINTS;
}

/*
 * Where a sample takes its point of that number. The data is cut into equal shares, and each point
 * lies at a scrambled place within its share, since a fixed stride could miss a field of records.
 */
static inline size_t sample_point(size_t number, size_t share)
{
    const uint32_t square = (uint32_t)(number * number + number);
    return number * share + (size_t)((uint64_t)(square * UINT32_C(0x9e3779b9)) * share >> 32);
}

/* What that many bytes add to the cost of each of `count` elements. */
static inline uint32_t cost_of_bytes(size_t bytes, size_t count)
{
    assert(count > 0);
    return (uint32_t)((uint64_t)bytes * 8 * BIT / count);
}

/*
 * What each byte of a plane of `plane_size` costs, with its share of the tree, judging by a sample
 * of up to MAX_POINTS. It is 8 bits if the plane would be stored.
 */
uint32_t estimate_plane(const uint8_t *bytes, size_t count, size_t plane_size);

/* What each byte costs as no array. It is only rough if `rival_cost` is clearly lower. */
uint32_t estimate_plain(const uint8_t *bytes, size_t size, uint32_t rival_cost);

/* The mean length in bits of dense differences, which is rough but quick. */
uint32_t estimate_lengths(const uint8_t *differences, size_t count, unsigned size);

struct variety {
    size_t values;    /* about how many different values the whole column has */
    size_t rare;      /* how many values occur only once in the sample */
    uint32_t entropy; /* of whole elements; too low if many are rare */
};

/* The variety of a column, judging by a sample of up to MAX_POINTS dense elements. */
struct variety estimate_variety(const uint8_t *elements, size_t count, unsigned size);

#endif
