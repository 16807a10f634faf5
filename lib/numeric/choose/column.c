#include "numeric/choose/column.h"

#include "numeric/element.h"
#include "numeric/kernels/decimals.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/planes.h"
#include "numeric/write/dictionary.h"

enum {
    LEAST_POINTS = 16,
    /* Each step takes time in both directions, and a smaller gain may be the sample's chance. */
    STEP_TOLL = BIT / 16,
    BITS_PER_DIGIT = 332 * BIT / 100,
};

/* Dense elements, one for each point of a sample. */
typedef uint8_t points[MAX_POINTS * ELEMENT_MAX_SIZE];

/* Scattered elements and their neighbours. The first index is the number of steps back. */
struct sample {
    size_t count;
    unsigned size;
    struct lags lags;
    points beside[MAX_LAGS + 1], above[MAX_LAGS];
};

static ALWAYS_INLINE void gather(uint8_t *to, const uint8_t *bytes, const size_t *offsets,
                                 size_t count, unsigned size)
{
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * size, bytes + offsets[i], size);
}

/* False if the column is too short to be worth a choice. */
static bool sample_take(struct sample *sample, const uint8_t *bytes, struct column column,
                        struct lags lags)
{
    const size_t reach = MAX(MAX_LAGS * lags.step, lags.row + (MAX_LAGS - 1) * lags.step);
    if (column.count < reach + LEAST_POINTS)
        return false;
    const size_t count = MIN(column.count - reach, MAX_POINTS / (column.count < 60000 ? 2U : 1U));
    const size_t share = (column.count - reach) / count;
    size_t offsets[MAX_POINTS];
    for (size_t i = 0; i < count; i++)
        offsets[i] = sample_point(i, share) * column.stride;
    sample->count = count;
    sample->size = column.size;
    sample->lags = lags;
    for (size_t i = 0; i < MAX_LAGS + 1 + (lags.row > 0 ? MAX_LAGS : 0); i++) {
        const size_t steps = i % (MAX_LAGS + 1),
                     back = steps * lags.step + (i > steps ? lags.row : 0);
        uint8_t *const to = i > steps ? sample->above[steps] : sample->beside[steps];
        BY_SIZE(column.size, gather, to, bytes + column.start + (reach - back) * column.stride,
                offsets, count);
        if (column.is_big_endian)
            elements_copy(to, dense_column(count, column.size), to,
                          (struct column){0, column.size, count, column.size, true});
    }
    return true;
}

/* Planes are coded apart, so their entropies add up. */
static struct prediction estimate_planes(struct prediction prediction, const struct sample *sample,
                                         const uint8_t *elements, enum mapping mapping)
{
    points room;
    uint8_t *planes[ELEMENT_MAX_SIZE];
    for (size_t i = 0; i < ELEMENT_MAX_SIZE; i++)
        planes[i] = room + i * MAX_POINTS;
    planes_split(planes, elements, sample->count, sample->size, mapping);
    prediction.cost = prediction.lag_count * STEP_TOLL;
    for (unsigned i = 0; i < sample->size; i++) {
        const uint32_t cost = estimate_plane(planes[i], sample->count);
        prediction.cost += cost;
        prediction.busy_planes += cost > BIT / 2;
    }
    return prediction;
}

struct shortest {
    struct prediction prediction; /* its cost is the length of the differences */
    points differences;
};

static void keep_if_shorter(struct shortest *shortest, const struct sample *sample,
                            const uint8_t *differences, unsigned steps, bool has_row)
{
    const unsigned lag_count = steps + has_row;
    const uint32_t length =
        estimate_lengths(differences, sample->count, sample->size) + lag_count * STEP_TOLL;
    if (length >= shortest->prediction.cost)
        return;
    shortest->prediction = (struct prediction){COLUMN_DIFFERENCES, lag_count, {0}, length, 0};
    for (unsigned i = 0; i < lag_count; i++)
        shortest->prediction.lags[i] = i < steps ? sample->lags.step : sample->lags.row;
    memcpy(shortest->differences, differences, sample->count * sample->size);
}

/*
 * Takes differences along the row up to three times, each time with and without one across rows.
 * Only the shortest get a proper estimate. This uses up the sample.
 */
static struct prediction best_differences(struct sample *sample)
{
    const size_t count = sample->count;
    const unsigned size = sample->size;
    points *const beside = sample->beside, *const above = sample->above;
    struct shortest shortest;
    shortest.prediction.cost = UINT32_MAX;
    for (unsigned steps = 0; steps < MAX_LAGS; steps++) {
        if (sample->lags.row > 0) {
            points across;
            elements_subtract(across, beside[0], above[0], count, size);
            keep_if_shorter(&shortest, sample, across, steps, true);
            for (size_t i = 0; i + 1 < MAX_LAGS - steps; i++)
                elements_subtract(above[i], above[i], above[i + 1], count, size);
        }
        for (size_t i = 0; i < MAX_LAGS - steps; i++)
            elements_subtract(beside[i], beside[i], beside[i + 1], count, size);
        keep_if_shorter(&shortest, sample, beside[0], steps + 1, false);
    }
    return estimate_planes(shortest.prediction, sample, shortest.differences, MAP_ZIGZAG);
}

static struct prediction cheaper(struct prediction a, struct prediction b)
{
    return b.cost < a.cost ? b : a;
}

/* Rotating gains less than a bit, so it is tried only where that would be enough. */
static struct prediction best_prediction(struct sample *sample)
{
    points elements;
    memcpy(elements, sample->beside[0], sample->count * sample->size);
    const struct prediction plain =
        estimate_planes((struct prediction){.kind = COLUMN_PLAIN}, sample, elements, MAP_NOTHING);
    const struct prediction best = cheaper(plain, best_differences(sample));
    if (sample->size == 1 || plain.cost > best.cost + BIT)
        return best;
    return cheaper(best, estimate_planes((struct prediction){.kind = COLUMN_ROTATED}, sample,
                                         elements, MAP_ROTATE));
}

struct prediction prediction_choose(const uint8_t *bytes, struct column column, struct lags lags)
{
    struct sample sample;
    if (!sample_take(&sample, bytes, column, lags))
        return (struct prediction){.kind = COLUMN_PLAIN, .cost = 8 * BIT * column.size};
    return best_prediction(&sample);
}

/*
 * Each further place costs every element a digit. With too few places, an element needs a
 * correction of about half its bits. Zero and NaN cost the same at any power.
 */
bool column_has_decimals(const uint8_t *bytes, struct column column, unsigned *power)
{
    enum { POINTS = 128, FEW = 6 };
    const unsigned size = column.size, none = decimals_max_power(size) + 1;
    const size_t count = MIN(column.count, POINTS);
    if (size < 4 || count < LEAST_POINTS)
        return false;
    uint32_t needing[32] = {0}, seen = 0;
    for (size_t i = 0; i < count && needing[none] < FEW + seen / 4; i++) {
        const size_t index = sample_point(i * 37 % count, column.count / count);
        const uint64_t bits = BY_SIZE(size, column_element, bytes, column, index);
        if (decimals_is_placeholder(bits, size))
            continue;
        needing[decimals_least_power(bits, size)]++;
        seen++;
    }
    uint32_t best = UINT32_MAX, unfit = seen;
    for (unsigned places = 0; places < none; places++) {
        unfit -= needing[places];
        const uint32_t cost = seen * places * BITS_PER_DIGIT + unfit * 5 * size * BIT;
        if (cost < best && unfit <= seen / 4) {
            best = cost;
            *power = places;
        }
    }
    return seen >= FEW && best < UINT32_MAX;
}

/* Turns the sample's floats into integers, and returns what their corrections cost. */
static uint32_t sample_to_decimals(struct sample *sample, unsigned power)
{
    const size_t count = sample->count;
    const unsigned size = sample->size;
    points floats, corrections;
    memcpy(floats, sample->beside[0], count * size);
    for (size_t i = 0; i < MAX_LAGS + 1; i++)
        decimals_from_floats(sample->beside[i], sample->beside[i], count, size, power);
    for (size_t i = 0; sample->lags.row > 0 && i < MAX_LAGS; i++)
        decimals_from_floats(sample->above[i], sample->above[i], count, size, power);
    decimals_to_floats(corrections, sample->beside[0], count, size, power);
    elements_subtract(corrections, floats, corrections, count, size);
    return estimate_planes((struct prediction){0}, sample, corrections, MAP_ZIGZAG).cost;
}

/*
 * A dictionary gains only where several planes are busy with saying the same thing. Its indexes
 * cost at most the entropy of whole elements. They cost less if they change slowly, which no sample
 * shows, so wide elements get the benefit of the doubt.
 */
static void consider_dictionary(struct column_plan *plan, struct column column,
                                const uint8_t *elements, size_t count, unsigned busy_planes)
{
    if (busy_planes < 2)
        return;
    const struct variety variety = estimate_variety(elements, count, column.size);
    if (variety.values > MIN(DICTIONARY_MAX_ENTRIES, column.count / 4))
        return;
    const uint32_t cost = variety.entropy + variety.entropy / 8 + (variety.values > 256 ? BIT : 0) +
                          cost_of_bytes(variety.values * column.size, column.count);
    plan->cost_to_beat = plan->cost - plan->cost / 32;
    plan->has_dictionary = cost < plan->cost_to_beat || (column.size > 2 && !plan->has_decimals);
    if (variety.rare <= count / 8)
        plan->cost = MIN(plan->cost, cost);
}

struct column_plan column_choose(const uint8_t *bytes, struct column column, struct lags lags)
{
    struct column_plan plan = {.lags = lags, .cost = 8 * BIT * column.size};
    struct sample sample;
    if (!sample_take(&sample, bytes, column, lags))
        return plan;
    points elements;
    memcpy(elements, sample.beside[0], sample.count * column.size);
    plan.prediction = best_prediction(&sample);
    plan.cost = plan.prediction.cost;
    unsigned busy_planes = plan.prediction.busy_planes;

    if (column_has_decimals(bytes, column, &plan.power)) {
        sample_take(&sample, bytes, column, lags);
        const uint32_t corrections = sample_to_decimals(&sample, plan.power);
        const struct prediction integers = best_prediction(&sample);
        plan.has_decimals = integers.cost + corrections + 2 * STEP_TOLL < plan.cost;
        if (plan.has_decimals) {
            plan.prediction = integers;
            plan.cost = integers.cost + corrections;
            busy_planes = integers.busy_planes + (corrections > BIT / 2);
        }
    }
    consider_dictionary(&plan, column, elements, sample.count, busy_planes);
    return plan;
}
