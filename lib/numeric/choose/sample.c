#include "numeric/choose/sample.h"

#include "numeric/element.h"
#include "numeric/kernels/elements.h"

static ALWAYS_INLINE void gather(uint8_t *to, const uint8_t *from, const uint32_t *offsets,
                                 size_t count, unsigned size)
{
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * size, from + offsets[i], size);
}

void sample_gather(uint8_t *to, const uint8_t *from, const uint32_t *offsets, size_t count,
                   struct column column)
{
    BY_SIZE(column.size, gather, to, from, offsets, count);
    if (column.is_big_endian)
        elements_swap(to, to, count, column.size);
}

/* The offsets count from `first`, which has all of its neighbours within the column. */
static void gather_arrays(const struct column_sample *sample, const uint8_t *first,
                          const uint32_t *offsets, size_t count, struct column column)
{
    for (size_t i = 0; i < sample->arrays; i++) {
        const size_t steps = i % SAMPLE_BESIDE, rows = i / SAMPLE_BESIDE;
        const size_t back = steps * sample->lags.step + rows * sample->lags.row;
        sample_gather(sample_array(sample, i), first - back * column.stride, offsets, count,
                      column);
    }
}

void spread_over_fields(uint32_t *indexes, size_t count, uint32_t fields, size_t end)
{
    for (uint32_t i = 0, field = 0; i < count; i++) {
        const uint32_t index = indexes[i] - indexes[i] % fields + field;
        indexes[i] = index < end ? index : index - fields;
        field = field + 1 < fields ? field + 1 : 0;
    }
}

bool sample_take(struct column_sample *sample, const uint8_t *bytes, struct column column,
                 struct lags lags, unsigned distance, struct arena *arena)
{
    const size_t step = lags.step, reach = MAX(MAX_LAGS * step, lags.row + (MAX_LAGS - 1) * step);
    if (column.count < reach + LEAST_POINTS)
        return false;
    const size_t count = points_for(column.count - reach), share = (column.count - reach) / count;
    const size_t arrays = lags.row > 0 ? SAMPLE_BESIDE + SAMPLE_ABOVE : SAMPLE_BESIDE;
    *sample = sample_like(
        (struct column_sample){NULL, count, arrays, column.size, column.count, lags}, arena);

    uint32_t offsets[MAX_POINTS];
    for (size_t i = 0; i < count; i++)
        offsets[i] = (uint32_t)sample_point(i, share);
    const uint32_t fields = step > 1 ? lags.step : lags.row;
    if (fields > 1 && fields <= count / 2)
        spread_over_fields(offsets, count, fields, column.count - reach);
    for (size_t i = 0; i < count; i++)
        offsets[i] *= (uint32_t)column.stride;
    const uint8_t *const first = bytes + column.start + reach * column.stride;
    gather_arrays(sample, first, offsets, count, column);
    if (distance > 0) {
        struct arena rest = *arena;
        const struct column_sample earlier = sample_like(*sample, &rest);
        gather_arrays(&earlier, first - (size_t)distance * column.size, offsets, count, column);
        elements_subtract(sample->bytes, sample->bytes, earlier.bytes, arrays * count, column.size);
    }
    return true;
}
