/*
 * An element's slope is its difference from the one before, and tends to be about the same a row
 * earlier. With the slopes scaled into bytes, 32 are compared in one step. So every lag can be
 * tried on a few short probes, and the promising lags on some thousands of elements.
 */
#include "numeric/choose/row.h"

#include "numeric/choose/estimate.h"
#include "numeric/element.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/likeness.h"
#include "numeric/kernels/planes.h"

enum {
    LEAST_ROWS = 8, /* the first row gains nothing, so fewer are not worth the search */
    LEAST_LAGS = 64,
    /* How many elements are compared with earlier ones. */
    SPAN = 4096,
    LEAST_SPAN = 384,
};

/* How many low bits a usual slope must lose, so that most slopes fit in a byte. */
static ALWAYS_INLINE unsigned excess_bits(const uint8_t *slopes, size_t count, unsigned size)
{
    enum { POINTS = 64, USUAL_BITS = 4 };
    unsigned sum = 0, sloping = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const uint64_t slope = number_load(slopes + sample_point(i, count / POINTS) * size, size);
        sum += bit_length(element_zigzag(slope, size));
        sloping += slope != 0;
    }
    const unsigned usual = sum / MAX(sloping, 1);
    return MIN(usual - MIN(usual, USUAL_BITS), 8 * (size - 1));
}

/*
 * Gives a byte for the slope of each element in the window. A slope of 0 becomes 128. A slope that
 * is too steep for a byte wraps around, and then just looks like noise.
 */
static const uint8_t *find_slopes(const uint8_t *bytes, struct column window, size_t step,
                                  struct arena *arena)
{
    const size_t count = window.count;
    const unsigned size = window.size;
    uint8_t *const slopes = arena_take(arena, count * size);
    const uint8_t *elements = bytes + window.start;
    if (!column_is_dense(window)) {
        elements_copy(slopes, dense_column(count, size), bytes, window);
        elements = slopes;
    }
    elements_differ(slopes, elements, count, size, step);
    const unsigned excess = BY_SIZE(size, excess_bits, slopes, count), shift = excess % 8;

    struct arena rest = *arena;
    uint8_t *planes[ELEMENT_MAX_SIZE] = {NULL};
    for (unsigned i = 0; i < size; i++)
        planes[i] = arena_take(&rest, count);
    planes_split(planes, slopes, count, size, MAP_NOTHING);
    const uint8_t *const low = planes[excess / 8], *const high = planes[(excess + 7) / 8];
    const uint64_t each_byte = UINT64_MAX / 255, from_low = each_byte * (255U >> shift);
    for (size_t at = 0; at < count; at += 8)
        word_store(slopes + at, ((word_load(low + at) >> shift & from_low) |
                                 (word_load(high + at) << (8 - shift) & ~from_low)) ^
                                    each_byte * 128);
    return slopes;
}

/*
 * A probe on a flat stretch would match at any lag, and a probe on noise at none. So each probe
 * takes the best of a few places, where the slopes change by a middling amount.
 */
static void place_probes(const uint8_t *probes[PROBES], const uint8_t *span, size_t size)
{
    enum { CHOICES = 5, IDEAL = 16 * PROBE_SIZE };
    for (size_t i = 0; i < PROBES; i++) {
        uint32_t least = UINT32_MAX;
        probes[i] = span;
        for (size_t choice = 0; choice < CHOICES; choice++) {
            const uint8_t *const place =
                span + sample_point(i * CHOICES + choice, (size - PROBE_SIZE) / PROBES / CHOICES);
            const uint32_t change = bytes_distance(place, place - PROBE_SIZE / 4, PROBE_SIZE);
            const uint32_t miss = MAX(change, IDEAL) - MIN(change, IDEAL);
            probes[i] = miss < least ? place : probes[i];
            least = MIN(least, miss);
        }
    }
}

size_t row_find(const uint8_t *bytes, struct column column, size_t step, size_t most,
                bool looks_again, struct arena arena)
{
    enum { CHANCES = 8 };
    const size_t end = (MIN(most, column.count / LEAST_ROWS) / 8 + 1) * 8;
    if (end < LEAST_LAGS)
        return 0;
    const size_t size = MIN(SPAN, MAX(column.count / 4, LEAST_SPAN) / PROBE_SIZE * PROBE_SIZE);
    struct column window = column;
    window.count = end + size;
    window.start += (column.count - window.count) / 8 * (looks_again ? 2 : 5) * column.stride;
    const uint8_t *const span = find_slopes(bytes, window, step, &arena) + end;
    const uint8_t *probes[PROBES];
    place_probes(probes, span, size);

    /* A row must do clearly better than lags that are taken by chance. */
    uint32_t bar = 0, to_beat = 0;
    for (size_t i = 0; i < CHANCES; i++) {
        const size_t lag = sample_point(i, end / CHANCES);
        bar += probes_distance(probes, lag) * 13 / 16 / CHANCES;
        to_beat += bytes_distance(span, span - lag, size) * 15 / 16 / CHANCES;
    }
    /* In smooth data the shortest lags all match, from the step on, but tell nothing new. */
    size_t lag = step, row = 0;
    while (lag < end && probes_distance(probes, lag) < bar)
        lag++;
    lag++; /* past the first that does not match */
    /*
     * A multiple of the row is about as good, so a longer lag must be clearly better. Each lag that
     * passes the probes raises the bar for the next, which bounds the time.
     */
    for (; (lag = probes_next_match(probes, lag, end, bar)) < end; lag++) {
        const uint32_t distance = bytes_distance(span, span - lag, size);
        bar = MIN(bar - bar / 128, probes_distance(probes, lag) * 3 / 2);
        if (distance < to_beat) {
            row = lag;
            to_beat = distance - distance / 64;
        }
    }
    return row;
}

/* In a true single channel, slopes only grow less alike with the lag. Channels make a dip. */
unsigned row_channels(const uint8_t *bytes, struct column column, unsigned most, struct arena arena)
{
    struct column window = column;
    window.count = LEAST_LAGS + LEAST_SPAN;
    if (column.count < window.count)
        return 1;
    window.start += (column.count - window.count) / 2 * column.stride;
    const uint8_t *const span = find_slopes(bytes, window, 1, &arena) + LEAST_LAGS;
    uint32_t to_beat = bytes_distance(span, span - 1, LEAST_SPAN) * 3 / 4;
    unsigned channels = 1;
    for (unsigned lag = 2; lag <= most; lag++) {
        const uint32_t distance = bytes_distance(span, span - lag, LEAST_SPAN);
        if (distance < to_beat) {
            channels = lag;
            to_beat = distance * 3 / 4;
        }
    }
    return channels;
}
