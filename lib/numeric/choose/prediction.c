/*
 * There are up to seven ways to take differences, and estimating the entropy of planes is slow. So
 * the ways are first compared by the mean length of their differences, which vectors find quickly,
 * and only the shortest is estimated properly.
 */
#include "numeric/choose/prediction.h"

#include "base/compiler.h"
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
    prediction.cost = prediction.lag_count * (uint32_t)STEP_TOLL;
    for (unsigned i = 0; i < sample->size; i++) {
        const uint32_t cost = estimate_plane(planes[i], sample->count, sample->column_count);
        prediction.cost += cost;
        if (cost > BIT / 2)
            prediction.busy_planes++;
    }
    return prediction;
}

/* The shortest differences so far. */
struct shortest {
    const uint8_t *differences;
    unsigned steps;
    bool has_row;
    uint32_t length;
};

static void keep_if_shorter(struct shortest *shortest, const struct column_sample *sample,
                            const uint8_t *differences, unsigned steps, bool has_row)
{
    const uint32_t length =
        estimate_lengths(differences, sample->count, sample->size) + (steps + has_row) * STEP_TOLL;
    /* Where every way is long, as for floats of both signs, a slightly shorter one is chance. */
    const uint32_t chance = steps + has_row > 1 ? length / 64 : 0;
    if (length + chance < shortest->length)
        *shortest = (struct shortest){differences, steps, has_row, length};
}

/*
 * Each round tries one more difference along the row: alone, and in place of that, one across rows.
 * Subtracting each array from the one before gives the next round's sample, with one array less.
 */
static struct shortest shortest_differences(const struct column_sample *sample, struct arena *arena)
{
    const size_t count = sample->count, length = count * sample->size;
    const unsigned size = sample->size;
    const uint8_t *beside = sample->bytes, *above = sample_array(sample, SAMPLE_BESIDE);
    struct shortest shortest = {.length = UINT32_MAX};
    for (unsigned steps = 0; steps < MAX_LAGS && shortest.steps + shortest.has_row == steps;
         steps++) {
        const size_t arrays = MAX_LAGS - steps;
        uint8_t *const along = arena_take(arena, arrays * length);
        elements_subtract(along, beside, beside + length, arrays * count, size);
        keep_if_shorter(&shortest, sample, along, steps + 1, false);
        if (sample->lags.row > 0) {
            uint8_t *const across = arena_take(arena, arrays * length);
            elements_subtract(across, beside, above, count, size);
            keep_if_shorter(&shortest, sample, across, steps, true);
            elements_subtract(across + length, above, above + length, (arrays - 1) * count, size);
            above = across + length;
        }
        beside = along;
    }
    return shortest;
}

static struct prediction cheaper(struct prediction a, struct prediction b)
{
    return b.cost < a.cost ? b : a;
}

uint32_t prediction_zigzag_cost(const struct column_sample *sample, struct arena arena)
{
    return estimate((struct prediction){0}, sample, sample->bytes, MAP_ZIGZAG, arena).cost;
}

struct prediction prediction_choose(const struct column_sample *sample, struct arena arena)
{
    const uint8_t *const elements = sample->bytes;
    const struct prediction plain =
        estimate((struct prediction){.kind = COLUMN_PLAIN}, sample, elements, MAP_NOTHING, arena);
    if (plain.cost <= STEP_TOLL)
        return plain;

    const struct shortest shortest = shortest_differences(sample, &arena);
    struct prediction differences = {.kind = COLUMN_DIFFERENCES};
    while (differences.lag_count < shortest.steps)
        differences.lags[differences.lag_count++] = sample->lags.step;
    if (shortest.has_row)
        differences.lags[differences.lag_count++] = sample->lags.row;
    struct prediction best =
        cheaper(plain, estimate(differences, sample, shortest.differences, MAP_ZIGZAG, arena));
    if (sample->size == 1) /* a sole plane costs the same under any mapping */
        return best;

    /* Small numbers of both signs repeat their sign in each high plane, unless they zigzag. */
    if (plain.busy_planes > 1 &&
        estimate_lengths(elements, sample->count, sample->size) < shortest.length + BIT) {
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
