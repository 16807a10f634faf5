/*
 * Guessing what data will cost from a few hundred of its elements. All of it is in integers, so
 * that every machine makes the same choices.
 */
#ifndef NUMERIC_CHOOSE_ESTIMATE_H
#define NUMERIC_CHOOSE_ESTIMATE_H

#include <assert.h>

#include "numeric/format.h"

enum {
    BIT = 1024, /* the unit of all costs is this much smaller than a bit */
    MAX_POINTS = 512,
};

/* Where the point of that number lies: in its own share of the data, at no fixed stride. */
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

/* The entropy of what up to MAX_POINTS bytes were drawn from, or 8 bits if that is near. */
uint32_t estimate_plane(const uint8_t *bytes, size_t count);

/* The mean length in bits of dense differences, which is rough but quick. */
uint32_t estimate_lengths(const uint8_t *differences, size_t count, unsigned size);

struct variety {
    size_t values;    /* about how many different ones there are, seen or not */
    size_t rare;      /* how many of the sample are the only one of their value */
    uint32_t entropy; /* of whole elements; too low if many are rare */
};

/* Of what up to MAX_POINTS dense elements were drawn from. */
struct variety estimate_variety(const uint8_t *elements, size_t count, unsigned size);

#endif
