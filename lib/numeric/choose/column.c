#include "numeric/choose/column.h"

#include "numeric/choose/factor.h"
#include "numeric/element.h"
#include "numeric/kernels/decimals.h"
#include "numeric/kernels/elements.h"

enum { BITS_PER_DIGIT = 332 * BIT / 100 };

/*
 * Each further decimal place costs every element a digit. But an element that has more places than
 * the column needs a correction, of over half its bits. This finds the cheapest balance. Zero and
 * NaN cost the same with any number of places, and are left out.
 */
bool column_has_decimals(const uint8_t *bytes, struct column column, unsigned *power)
{
    enum { POINTS = 128, FEW = 6 };
    const unsigned size = column.size, none = decimals_max_power(size) + 1;
    const size_t count = MIN(points_for(column.count), POINTS);
    if (size < 4 || column.count < LEAST_POINTS)
        return false;
    const size_t share = column.count / count;
    uint32_t needing[32] = {0}, seen = 0; /* how many elements need each number of places */
    for (size_t i = 0; i < count && needing[none] < FEW + seen / 4; i++) {
        const size_t index = sample_point(shuffled_point(i, count), share);
        const uint64_t bits = BY_SIZE(size, column_element, bytes, column, index);
        if (decimals_is_placeholder(bits, size))
            continue;
        needing[decimals_least_power(bits, size)]++;
        seen++;
    }
    if (seen < FEW || needing[none] > seen / 4)
        return false;
    uint32_t best = UINT32_MAX, unfit = seen;
    for (unsigned places = 0; places < none; places++) {
        unfit -= needing[places];
        const uint32_t cost = seen * places * BITS_PER_DIGIT + unfit * 5 * size * BIT;
        if (cost < best && unfit <= seen / 4) {
            best = cost;
            *power = places;
        }
    }
    return true;
}

/* These two change the plan if that gains. They return how many planes are busy in the plan. */
static unsigned try_decimals(struct column_plan *plan, const struct column_sample *floats,
                             struct arena arena)
{
    const size_t count = floats->count;
    const unsigned size = floats->size;
    const struct column_sample integers = sample_like(*floats, &arena);
    const struct column_sample corrections = sample_like(*floats, &arena);
    decimals_from_floats(integers.bytes, floats->bytes, floats->arrays * count, size, plan->power);
    decimals_to_floats(corrections.bytes, integers.bytes, count, size, plan->power);
    elements_subtract(corrections.bytes, floats->bytes, corrections.bytes, count, size);
    const uint32_t of_corrections = prediction_zigzag_cost(&corrections, arena);
    const struct prediction prediction = prediction_choose(&integers, arena);
    if (prediction.cost + of_corrections + 2 * STEP_TOLL >= plan->cost)
        return plan->prediction.busy_planes;
    plan->has_decimals = true;
    plan->prediction = prediction;
    plan->cost = prediction.cost + of_corrections;
    return prediction.busy_planes + (of_corrections > BIT / 2 ? 1U : 0U);
}

static unsigned try_multiples(struct column_plan *plan, const struct column_sample *sample,
                              struct arena arena)
{
    const struct divisor divisor = factor_find(sample);
    if (divisor.factor == 0)
        return plan->prediction.busy_planes;
    const struct column_sample quotients = sample_like(*sample, &arena);
    const struct column_sample remainders = sample_like(*sample, &arena);
    multiples_split(quotients.bytes, remainders.bytes, sample->bytes,
                    sample->arrays * sample->count, sample->size, divisor);
    const struct prediction of_quotients = prediction_choose(&quotients, arena);
    const struct prediction of_remainders = prediction_choose(&remainders, arena);
    const uint32_t cost = of_quotients.cost + of_remainders.cost + 2 * STEP_TOLL +
                          cost_of_bytes((size_t)3 * sample->size, sample->column_count);
    if (cost + cost / 64 >= plan->cost)
        return plan->prediction.busy_planes;
    plan->has_decimals = false;
    plan->factor = divisor.factor;
    plan->bias = divisor.bias;
    plan->prediction = of_quotients;
    plan->second = of_remainders;
    plan->cost = cost;
    return (unsigned)of_quotients.busy_planes + of_remainders.busy_planes;
}

static uint32_t dictionary_cost(struct variety variety, const struct column_sample *sample)
{
    return variety.entropy + variety.entropy / 8 + (variety.values > 256 ? BIT : 0) +
           cost_of_bytes(variety.values * sample->size, sample->column_count);
}

/*
 * A dictionary gains only if several planes are busy, and each repeats what the others tell. Its
 * indexes cost at most the entropy of whole elements. They cost less if they change slowly, which
 * no sample shows, so wide elements get the benefit of the doubt.
 */
static void consider_dictionary(struct column_plan *plan, const struct column_sample *sample)
{
    const struct variety variety = estimate_variety(sample->bytes, sample->count, sample->size);
    if (variety.values > MIN(DICTIONARY_MAX_ENTRIES, sample->column_count / 4))
        return;
    const uint32_t cost = dictionary_cost(variety, sample);
    const bool is_in_doubt = sample->size > 2 && !plan->has_decimals;
    plan->cost_to_beat = plan->cost - plan->cost / 32;
    plan->has_dictionary = cost < plan->cost_to_beat || is_in_doubt;
    const bool is_smooth = plan->prediction.lag_count > 0 && sample->size > 2;
    if (variety.rare <= sample->count / 8)
        plan->cost = MIN(plan->cost, is_smooth ? cost - cost / 4 : cost);
}

struct column_plan column_choose(const uint8_t *bytes, struct column column, struct lags lags,
                                 unsigned distance, struct arena arena)
{
    struct column_plan plan = {.lags = lags, .cost = 8 * BIT * column.size, .distance = distance};
    struct column_sample sample;
    if (!sample_take(&sample, bytes, column, lags, distance, &arena))
        return plan;
    plan.prediction = prediction_choose(&sample, arena);
    plan.cost = plan.prediction.cost;
    unsigned busy_planes = plan.prediction.busy_planes;
    if (busy_planes > 0 && distance == 0 && column_has_decimals(bytes, column, &plan.power))
        busy_planes = try_decimals(&plan, &sample, arena);
    /* Whole numbers that share an exponent keep their factor in the bits of float64. */
    const bool may_have_factor = !plan.has_decimals || (plan.power == 0 && column.size == 8);
    /* Within one plane, a code already spends nothing on the values that never occur. */
    if (busy_planes > 1 && may_have_factor)
        busy_planes = try_multiples(&plan, &sample, arena);
    if (busy_planes > 1)
        consider_dictionary(&plan, &sample);
    return plan;
}

bool column_choose_words(struct column_plan *plan, const uint8_t *bytes, struct column column,
                         struct arena arena)
{
    *plan =
        (struct column_plan){.lags = {1, 0}, .has_dictionary = true, .cost_to_beat = UINT32_MAX};
    struct column_sample sample;
    if (!sample_take(&sample, bytes, column, plan->lags, 0, &arena))
        return false;
    const struct variety variety = estimate_variety(sample.bytes, sample.count, sample.size);
    plan->cost = dictionary_cost(variety, &sample);
    return variety.rare <= sample.count / 2;
}
