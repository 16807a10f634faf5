#include "table/import/scaler.h"

#include <stdlib.h>

static double *values_of(const struct scaler *scaler)
{
    return (double *)(void *)scaler->values.bytes;
}

/* Makes a value for each symbol that has none yet. Their counts have not been scaled. */
static bool extend_values(struct scaler *scaler, const uint64_t *counts)
{
    for (size_t symbol = scaler->values.size / sizeof(double); symbol < scaler->size; symbol++)
        if (!buffer_append(&scaler->values, &(double){(double)counts[symbol]}, sizeof(double)))
            return false;
    return true;
}

static bool add_exactly(struct scaler *scaler, struct table_builder *builder, uint32_t symbol,
                        const struct weight *weight)
{
    struct scale *const scale = &builder->scale;
    uint64_t count = weight->numerator;
    if (weight->denominator != 1 || scale->factor != 1) {
        const uint64_t old_factor = scale->factor;
        if (!scale_refine(scale, builder->values, scaler->size, weight->denominator))
            return false;
        scaler->total *= scale->factor / old_factor;
        const uint64_t factor = scale->factor / weight->denominator;
        if (count > UINT64_MAX / factor)
            return false;
        count *= factor;
    }
    if (count > UINT64_MAX - scaler->total)
        return false;
    builder->values[symbol] = count;
    scaler->total += count;
    return true;
}

static bool add(struct scaler *scaler, struct table_builder *builder, uint32_t symbol,
                const struct weight *weight)
{
    scaler->has_fractions =
        scaler->has_fractions || weight->denominator != 1 || weight->has_exponent;
    if (scaler->has_fractions && !extend_values(scaler, builder->values))
        return false;
    scaler->is_inexact = scaler->is_inexact || !add_exactly(scaler, builder, symbol, weight);
    if (!scaler->has_fractions && !scaler->is_inexact)
        return true;
    if (!extend_values(scaler, builder->values))
        return false;
    values_of(scaler)[symbol] = weight->value;
    return true;
}

/* Rows in our own form go straight to the builder, so their counts are still to be scaled. */
static bool catch_up(struct scaler *scaler, struct table_builder *builder)
{
    while (scaler->size < builder_symbol_count(builder)) {
        const uint32_t symbol = scaler->size++;
        const uint64_t count = builder->values[symbol];
        builder->values[symbol] = 0;
        if (count > 0 &&
            !add(scaler, builder, symbol,
                 &(struct weight){.numerator = count, .denominator = 1, .value = (double)count}))
            return false;
    }
    return true;
}

bool scaler_add(struct scaler *scaler, struct table_builder *builder, uint32_t symbol,
                const struct weight *weight)
{
    const bool is_nothing = weight->denominator == 0 && weight->value == 0;
    return catch_up(scaler, builder) && (is_nothing || add(scaler, builder, symbol, weight));
}

bool scaler_finish(struct scaler *scaler, struct table_builder *builder, const struct lines *lines,
                   uint64_t line, struct error *error)
{
    if (!catch_up(scaler, builder))
        return fail_memory(error);
    if (!scaler->is_inexact)
        return true;
    if (!scaler->has_fractions)
        return fail_at(lines, line, error, SUM_TOO_LARGE);
    if (!extend_values(scaler, builder->values))
        return fail_memory(error);
    builder->scale = scale_round(builder->values, values_of(scaler), scaler->size);
    return true;
}

void scaler_free(struct scaler *scaler)
{
    free(scaler->values.bytes);
    *scaler = (struct scaler){0};
}
