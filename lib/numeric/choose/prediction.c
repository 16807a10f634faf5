/*
 * There are up to six ways to take differences, and estimating the entropy of planes is slow. So
 * the ways are first compared by the mean length of their differences, which vectors find quickly,
 * and only the shortest is estimated properly. For a small sample, lengths also show whether the
 * elements have any order, which spares the estimate of the kinds that cannot win.
 */
#include "numeric/choose/prediction.h"

#include <string.h>

#include "numeric/element.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/planes.h"

/* Fills in the cost of coding those elements. Planes are coded apart, so their costs add up. */
static struct prediction estimate(struct prediction prediction, const struct column_sample *sample,
                                  const uint8_t *elements, enum mapping mapping, struct arena arena)
{
    uint8_t *planes[ELEMENT_MAX_SIZE] = {NULL};
    for (unsigned i = 0; i < sample->size; i++)
        planes[i] = arena_take(&arena, sample->count);
    planes_split(planes, elements, sample->count, sample->size, mapping);
    /* A difference leaves the first element whole, which spoils planes that would be all zeros. */
    enum { SPOILT_LENGTH = 16 };
    const uint64_t typical = BY_SIZE(sample->size, number_load, sample->bytes);
    const unsigned spoilt =
        prediction.lag_count > 0 ? (bit_length(element_zigzag(typical, sample->size)) + 7) / 8 : 0;
    const uint32_t least = spoilt > 0 ? cost_of_bytes(SPOILT_LENGTH, sample->column_count) : 0;
    prediction.cost = prediction.lag_count * (uint32_t)STEP_TOLL;
    for (unsigned i = 0; i < sample->size; i++) {
        const uint32_t cost = estimate_plane(planes[i], sample->count, sample->column_count);
        prediction.cost += i < spoilt ? MAX(cost, least) : cost;
        if (cost > BIT / 2)
            prediction.busy_planes++;
    }
    return prediction;
}

/* One way to take differences, and what it gives for a sample. */
struct differences {
    const uint8_t *elements;
    unsigned steps;
    bool has_row;
    uint32_t length;
};

static struct differences shorter(struct differences best, struct differences other,
                                  const struct column_sample *sample)
{
    const unsigned lag_count = other.steps + other.has_row;
    other.length =
        estimate_lengths(other.elements, sample->count, sample->size) + lag_count * STEP_TOLL;
    /* Where every way is long, as for floats of both signs, a slightly shorter one is chance. */
    const uint32_t chance = lag_count > 1 && other.length > 7 * BIT * sample->size ? BIT : 0;
    return other.length + chance < best.length ? other : best;
}

/*
 * Each round tries one more step along the row and, in its place, a difference across rows.
 * Subtracting from each array the next one gives the next round's sample, with one array less.
 * `slopes` is set to the differences of a single step.
 */
static struct differences shortest_differences(const struct column_sample *sample,
                                               const uint8_t **slopes, struct arena *arena)
{
    const size_t count = sample->count, length = count * sample->size;
    const unsigned size = sample->size;
    const uint8_t *beside = sample->bytes, *above = sample_array(sample, SAMPLE_BESIDE);
    struct differences best = {.length = UINT32_MAX};
    for (unsigned steps = 0; steps < MAX_LAGS; steps++) {
        if (steps > 1 && best.steps + best.has_row < 2) /* two lags did not beat one */
            break;
        const size_t arrays = MAX_LAGS - steps;
        uint8_t *const along = arena_take(arena, arrays * length);
        elements_subtract(along, beside, beside + length, arrays * count, size);
        best = shorter(best, (struct differences){along, steps + 1, false, 0}, sample);
        if (sample->lags.row > 0) {
            uint8_t *const across = arena_take(arena, arrays * length);
            elements_subtract(across, beside, above, count, size);
            best = shorter(best, (struct differences){across, steps, true, 0}, sample);
            elements_subtract(across + length, above, above + length, (arrays - 1) * count, size);
            above = across + length;
        }
        if (steps == 0)
            *slopes = along;
        beside = along;
    }
    return best;
}

static struct prediction cheaper(struct prediction a, struct prediction b)
{
    return b.cost < a.cost ? b : a;
}

uint32_t prediction_zigzag_cost(const struct column_sample *sample, struct arena arena)
{
    return estimate((struct prediction){0}, sample, sample->bytes, MAP_ZIGZAG, arena).cost;
}

static struct prediction estimate_differences(struct differences differences,
                                              const struct column_sample *sample,
                                              struct arena arena)
{
    struct prediction prediction = {.kind = COLUMN_DIFFERENCES};
    while (prediction.lag_count < differences.steps)
        prediction.lags[prediction.lag_count++] = sample->lags.step;
    if (differences.has_row)
        prediction.lags[prediction.lag_count++] = sample->lags.row;
    prediction = estimate(prediction, sample, differences.elements, MAP_ZIGZAG, arena);
    /* The first elements have none before them, so they keep their whole size. */
    const size_t first = (size_t)MAX(differences.steps, 1) * prediction.lags[0];
    const uint32_t whole = 8 * BIT * sample->size, excess = whole - MIN(prediction.cost, whole);
    prediction.cost += (uint32_t)((uint64_t)excess * first / sample->column_count);
    return prediction;
}

/* Whether nearly all the slopes have one sign, as when a column counts time. */
static bool is_monotonic(const uint8_t *slopes, const struct column_sample *sample)
{
    unsigned falling = 0;
    for (size_t i = 0; i < LEAST_POINTS; i++)
        falling += slopes[(shuffled_point(i, sample->count) + 1) * sample->size - 1] >> 7U;
    return falling <= 1 || falling >= LEAST_POINTS - 1;
}

/* The mean length of the differences between elements that lie half the column apart. */
static uint32_t far_length(const struct column_sample *sample, struct arena arena)
{
    const size_t half = sample->count / 2, length = half * sample->size;
    uint8_t *const differences = arena_take(&arena, length);
    elements_subtract(differences, sample->bytes, sample->bytes + length, half, sample->size);
    return estimate_lengths(differences, half, sample->size);
}

/* Improves on `best` with the kinds that take no differences. */
static struct prediction try_unordered(struct prediction best, const struct column_sample *sample,
                                       uint32_t shortest_length, struct arena arena)
{
    const uint8_t *const elements = sample->bytes;
    const struct prediction plain =
        estimate((struct prediction){.kind = COLUMN_PLAIN}, sample, elements, MAP_NOTHING, arena);
    best = cheaper(plain, best);
    if (sample->size == 1 || plain.busy_planes < 2) /* a mapping only moves bits between planes */
        return best;

    /* Small numbers of both signs repeat their sign in each high plane, unless they zigzag. */
    if (estimate_lengths(elements, sample->count, sample->size) < shortest_length + BIT) {
        struct prediction zigzag = estimate((struct prediction){.kind = COLUMN_DIFFERENCES}, sample,
                                            elements, MAP_ZIGZAG, arena);
        zigzag.cost += 2 * STEP_TOLL; /* it needs version 3 */
        best = cheaper(best, zigzag);
    }
    /* Rotating gains less than a bit, so it is tried only where that would be enough. */
    if (plain.cost <= best.cost + BIT)
        best = cheaper(best, estimate((struct prediction){.kind = COLUMN_ROTATED}, sample, elements,
                                      MAP_ROTATE, arena));
    return best;
}

struct prediction prediction_choose(const struct column_sample *sample, struct arena arena)
{
    /* A sample this large is of so much data that every estimate is worth its time. */
    enum { THOROUGH_POINTS = 256 };
    const size_t length = sample->arrays * sample->count * sample->size;
    if (memcmp(sample->bytes, sample->bytes + sample->size, length - sample->size) == 0)
        return (struct prediction){.kind = COLUMN_PLAIN};

    const uint8_t *slopes = NULL;
    const struct differences shortest = shortest_differences(sample, &slopes, &arena);
    const bool is_thorough = sample->count >= THOROUGH_POINTS;
    const uint32_t far = is_thorough ? 0 : far_length(sample, arena);
    struct prediction best = {.cost = UINT32_MAX - BIT};
    if (is_thorough || shortest.length < far + BIT / 4)
        best = estimate_differences(shortest, sample, arena);
    /* Slopes of one sign are longer than they are costly, so a second step can seem to pay. */
    if (shortest.steps > 1 && is_monotonic(slopes, sample))
        best = cheaper(
            estimate_differences((struct differences){slopes, 1, false, 0}, sample, arena), best);
    if (shortest.length + 3 * BIT < far && best.cost < shortest.length + 2 * BIT)
        return best; /* clearly smooth */
    return try_unordered(best, sample, shortest.length, arena);
}
