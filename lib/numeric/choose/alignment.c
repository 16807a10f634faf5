#include "numeric/choose/alignment.h"

#include "numeric/choose/column.h"
#include "numeric/element.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/likeness.h"

enum { MAX_PAIRS = 64 };

void periods_measure(struct periods *periods, const uint8_t *bytes, size_t size)
{
    const size_t room = size - GAP_RUN_SIZE - COUNT_OF(periods->gaps);
    const size_t runs = MIN(size / GAP_RUN_SIZE, GAP_MAX_RUNS / 2);
    for (size_t distance = 0; distance < COUNT_OF(periods->gaps); distance++) {
        uint32_t sums[PHASES];
        byte_gaps(sums, bytes + room / runs / 2, distance, runs, room / runs);
        periods->gaps[distance] = 0;
        for (size_t i = 0; i < PHASES; i++)
            periods->gaps[distance] += sums[i];
    }
}

/*
 * A wider record must be clearly better than a narrower one, since a multiple of the true width is
 * about as good. The elements are real if half an element more or less is clearly worse.
 */
unsigned periods_width(const struct periods *periods, unsigned element_size)
{
    const uint32_t *const gaps = periods->gaps;
    unsigned width = element_size;
    for (unsigned wider = 2 * element_size; wider <= NUMERIC_MAX_WIDTH; wider += element_size)
        if (gaps[wider] + gaps[wider] / 12 < gaps[width])
            width = wider;
    const uint32_t beside = MIN(gaps[width - element_size / 2], gaps[width + element_size / 2]);
    return element_size == 1 || gaps[width] + gaps[width] / 16 < beside ? width : 0;
}

/* Places in the data, each with an earlier one that should be like it. */
struct pairs {
    size_t count;
    const uint8_t *later[MAX_PAIRS], *earlier[MAX_PAIRS];
};

/* Some look much further back, since in slow data only that shows which way the carries go. */
static void take_pairs(struct pairs *pairs, const uint8_t *bytes, size_t size, size_t distance)
{
    const size_t far = distance * MAX(MIN(size / 8 / distance, 200), 1), first = (far + 7) / 8 * 8;
    const size_t words = (size - first) / 8 - 1;
    pairs->count = MIN(words, MAX_PAIRS);
    for (size_t i = 0; i < pairs->count; i++) {
        pairs->later[i] = bytes + first + 8 * sample_point(i, words / pairs->count);
        pairs->earlier[i] = pairs->later[i] - (i % 4 == 0 ? far : distance);
    }
}

/*
 * Read rightly, neighbours differ only in their low bits. Read wrongly, a noisy byte lands on top.
 * Each place gives 8 bytes, so that all sizes of element are judged on the same data.
 */
static uint32_t roughness_of(const struct pairs *pairs, struct layout layout)
{
    const unsigned size = layout.element_size;
    const size_t count = pairs->count * 8 / size;
    uint8_t later[8 * MAX_PAIRS], earlier[8 * MAX_PAIRS];
    for (size_t i = 0; i < pairs->count; i++) {
        const uint64_t a = word_load(pairs->later[i] + layout.head);
        const uint64_t b = word_load(pairs->earlier[i] + layout.head);
        word_store(later + 8 * i, layout.is_big_endian ? word_swap(a) : a);
        word_store(earlier + 8 * i, layout.is_big_endian ? word_swap(b) : b);
    }
    elements_subtract(later, later, earlier, count, size);
    return estimate_lengths(later, count, size) / size;
}

struct alignment alignment_find(const uint8_t *bytes, size_t size, unsigned element_size,
                                size_t distance)
{
    assert(element_size > 0);
    struct pairs pairs;
    take_pairs(&pairs, bytes, size, distance);
    struct alignment best = {.roughness = UINT32_MAX};
    for (unsigned way = 0; way < (element_size > 1 ? 2 * element_size : 1); way++) {
        const struct layout layout = {element_size, way >= element_size, 1, way % element_size};
        /* Decimals look rough, but no wrong reading looks like decimals. */
        if (column_has_decimals(bytes, layout_column(layout, size, 0), &(unsigned){0}))
            return (struct alignment){layout, 0};
        const uint32_t roughness = roughness_of(&pairs, layout);
        /* Noise reads alike in both orders, and then the likelier reading is taken. */
        const uint32_t toll =
            ((layout.head > 0 ? 2U : 0U) + layout.is_big_endian) * BIT / 32 / element_size;
        if (roughness + toll < best.roughness)
            best = (struct alignment){layout, roughness + toll};
    }
    return best;
}
