#include "numeric/choose/periods.h"

#include "base/compiler.h"
#include "numeric/choose/estimate.h"
#include "numeric/choose/sections.h"
#include "numeric/kernels/likeness.h"

enum {
    MAX_RUNS = 48,
    QUICK_RUNS = 10,
    LEAST_RECORDS = 16, /* with fewer, wide records gain too little */
};

/* The greatest distance that can be measured. */
static size_t reach_of(const struct periods *periods)
{
    const size_t widest = MIN(periods->size / LEAST_RECORDS, NUMERIC_MAX_WIDTH);
    return MAX(widest, NARROW_WIDTH) + ELEMENT_MAX_SIZE / 2;
}

/* Fills in the gaps for `count` distances from `first` on, from runs all over the data. */
static void measure(uint32_t *gaps, const struct periods *periods, size_t runs, size_t first,
                    size_t count)
{
    const size_t share = (periods->size - GAP_RUN_SIZE - reach_of(periods) - GAP_GROUP) / runs;
    const uint8_t *starts[MAX_RUNS];
    for (size_t i = 0; i < runs; i++)
        starts[i] = periods->bytes + sample_point(i + 1, share) - share;
    capped_gaps(gaps, starts, runs, first, count);
}

static uint32_t gap_at(const struct periods *periods, size_t distance)
{
    uint32_t gap = 0;
    if (distance < COUNT_OF(periods->gaps))
        return periods->gaps[distance];
    measure(&gap, periods, periods->runs, distance, 1);
    return gap;
}

/*
 * Whether the first gap is clearly the smaller: by a twelfth, or by more if it comes from so few
 * bytes that chance could do as much. But if most bytes are noise at every distance, as in floats,
 * even a true period lowers the sum only a little. It need then only beat the scatter of noise.
 * Among so many distances one always does well by luck, so it must also stand out from their mean.
 */
static bool is_closer(const struct periods *periods, uint32_t gap, uint32_t other)
{
    const size_t bytes = periods->runs * GAP_RUN_SIZE, noise = bytes * CAPPED_GAP_OF_NOISE;
    const size_t usual_margin = MAX(gap / 12, 7 * rough_root(gap));
    const size_t noisy_margin = (noise - MIN(gap, noise)) / 20 + 16 * rough_root(bytes);
    return gap + MIN(usual_margin, noisy_margin) < other &&
           gap + 4 * rough_root(gap) < periods->mean_gap;
}

/* A multiple of the true width is about as good, so a wider record must be clearly better. */
static unsigned narrow_width(const struct periods *periods, unsigned element_size)
{
    unsigned width = element_size;
    for (unsigned wider = 2 * element_size; wider <= NARROW_WIDTH; wider += element_size)
        if (periods->gaps[wider] < periods->gaps[width] &&
            is_closer(periods, periods->gaps[wider], periods->gaps[width]))
            width = wider;
    return width;
}

/* What the gap of a wide record must be clearly below. */
static uint32_t gap_to_beat(const struct periods *periods)
{
    /* Lines of text are padded with runs of spaces, which make the shortest distances look good. */
    if (section_is_text(periods->bytes, periods->size))
        return periods->gaps[NARROW_WIDTH] * 3 / 4;
    return periods->gaps[periods->narrow];
}

/*
 * A quick look at every distance names one, which may be any multiple of the true width. Only that
 * distance and its divisors are then measured with care.
 */
static unsigned wide_width(const struct periods *periods)
{
    /* What looks like a plain array can gain only from columns, and they need more records. */
    const unsigned narrow = periods->narrow;
    const bool is_array = narrow > 1 && ELEMENT_MAX_SIZE % narrow == 0;
    const size_t widest =
        MIN(periods->size / LEAST_RECORDS / (is_array ? 2 : 1), NUMERIC_MAX_WIDTH);
    const size_t count = widest - MIN(widest, NARROW_WIDTH);
    if (count == 0)
        return 0;
    uint32_t gaps[NUMERIC_MAX_WIDTH - NARROW_WIDTH];
    measure(gaps, periods, MIN((periods->runs + 3) / 4, QUICK_RUNS), NARROW_WIDTH + 1, count);
    uint32_t least = UINT32_MAX;
    for (uint32_t i = 0; i < count; i++)
        least = MIN(least, gaps[i] << 8 | (NARROW_WIDTH + 1 + i));
    const unsigned named = least & 255;

    const uint32_t gap = gap_at(periods, named);
    if (!is_closer(periods, gap, gap_to_beat(periods)))
        return 0;
    for (unsigned parts = named / (NARROW_WIDTH + 1); parts > 1; parts--)
        if (named % parts == 0 && !is_closer(periods, gap, gap_at(periods, named / parts)))
            return named / parts;
    return named;
}

void periods_measure(struct periods *periods, const uint8_t *bytes, size_t size)
{
    periods->bytes = bytes;
    periods->size = size;
    periods->runs = MIN(rough_root(size) / 8, MAX_RUNS);
    periods->gaps[0] = 0;
    measure(periods->gaps + 1, periods, periods->runs, 1, COUNT_OF(periods->gaps) - 1);
    uint32_t sum = 0;
    for (size_t distance = 1; distance <= NARROW_WIDTH; distance++)
        sum += periods->gaps[distance];
    periods->mean_gap = sum / NARROW_WIDTH;
    periods->narrow = narrow_width(periods, 1);
    periods->wide = wide_width(periods);
}

unsigned periods_width(const struct periods *periods, unsigned element_size)
{
    const unsigned of_bytes = periods->narrow;
    if (periods->wide > 0) {
        /* Fields that are mostly floats of 4 bytes are not to be taken in pairs. */
        const bool is_pair = of_bytes == 4 && element_size == 8 && periods_suit(periods, 4, 4);
        return periods->wide % element_size == 0 && !is_pair ? periods->wide : 0;
    }
    /* Records of 3 bytes also repeat every 12, but that is no sign of 4-byte elements. */
    const unsigned width = narrow_width(periods, element_size);
    const bool are_at_odds = of_bytes % element_size != 0 && element_size % of_bytes != 0;
    return are_at_odds && width % of_bytes == 0 ? 0 : width;
}

/* Elements are real if bytes are clearly less alike at half an element more or less. */
bool periods_suit(const struct periods *periods, unsigned width, unsigned element_size)
{
    if (element_size == 1 || width + element_size / 2 > reach_of(periods))
        return true;
    const uint32_t gap = gap_at(periods, width);
    return is_closer(periods, gap, gap_at(periods, width - element_size / 2)) &&
           is_closer(periods, gap, gap_at(periods, width + element_size / 2));
}
