/* A few hundred elements from all over a column, each with the neighbours that might predict it. */
#ifndef NUMERIC_CHOOSE_SAMPLE_H
#define NUMERIC_CHOOSE_SAMPLE_H

#include "numeric/arena.h"
#include "numeric/choose/estimate.h"

/* How far back an element's neighbours are: the one before it, and the one above it or 0. */
struct lags {
    uint16_t step, row;
};

enum { SAMPLE_BESIDE = MAX_LAGS + 1, SAMPLE_ABOVE = MAX_LAGS };

/*
 * Arrays of `count` dense elements, one after another, so that one call can transform them all.
 * Array 0 has the sampled elements, and array k those that are k steps before them. If there is a
 * row, array SAMPLE_BESIDE + k has the elements that are a row and k steps before them.
 */
struct column_sample {
    uint8_t *bytes;
    size_t count, arrays;
    unsigned size;       /* of an element */
    size_t column_count; /* how many elements the whole column has */
    struct lags lags;
};

static inline uint8_t *sample_array(const struct column_sample *sample, size_t number)
{
    return sample->bytes + number * sample->count * sample->size;
}

/* A sample of the same shape, whose elements are yet to be filled in. */
static inline struct column_sample sample_like(struct column_sample sample, struct arena *arena)
{
    sample.bytes = arena_take(arena, sample.arrays * sample.count * sample.size);
    return sample;
}

/*
 * False if the column is too short to be worth a choice. Unless `distance` is 0, each element has
 * the element that many columns before it subtracted.
 */
bool sample_take(struct column_sample *sample, const uint8_t *bytes, struct column column,
                 struct lags lags, unsigned distance, struct arena *arena);

/*
 * Some fields of a record cost far more than others, and a small sample could get too many of one.
 * This moves each index a little, so that they take the fields in turn. All stay below `end`, which
 * must be at least the number of fields.
 */
void spread_over_fields(uint32_t *indexes, size_t count, uint32_t fields, size_t end);

/* Copies the elements at those offsets from `from` into dense ones. `column` gives their type. */
void sample_gather(uint8_t *to, const uint8_t *from, const uint32_t *offsets, size_t count,
                   struct column column);

#endif
