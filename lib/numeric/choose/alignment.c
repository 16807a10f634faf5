#include "numeric/choose/alignment.h"

#include "numeric/choose/column.h"
#include "numeric/element.h"
#include "numeric/kernels/likeness.h"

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

/*
 * Read rightly, neighbours differ only in their low bits. Read wrongly, a noisy byte lands on top.
 * Each point covers 8 bytes, so that all sizes of element are judged on the same data. Some
 * look much further back, since in slow data only that shows which way the carries go.
 */
static ALWAYS_INLINE uint32_t roughness_of(const uint8_t *bytes, size_t size, struct layout layout,
                                           size_t distance, unsigned element_size)
{
    const size_t far = distance * MAX(MIN(size / 8 / distance, 200), 1);
    const size_t first = (far + element_size - 1) / element_size * element_size;
    const size_t words = (size - first) / 8 - 1, count = MIN(words, 64);
    const struct column column = {layout.head, 1, 0, element_size, layout.is_big_endian};
    assert(count > 0);
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t point = first + 8 * sample_point(i, words / count);
        const size_t back = i % 4 == 0 ? far : distance;
        UNROLLED
        for (size_t at = point; at < point + 8; at += element_size) {
            const uint64_t difference = column_element(bytes, column, at, element_size) -
                                        column_element(bytes, column, at - back, element_size);
            const unsigned length = bit_length(element_zigzag(difference, element_size));
            sum += length + (length > 0); /* and about a bit to say how long it is */
        }
    }
    return sum * BIT / (uint32_t)(8 * count);
}

struct alignment alignment_find(const uint8_t *bytes, size_t size, unsigned element_size,
                                size_t distance)
{
    assert(element_size > 0);
    struct alignment best = {.roughness = UINT32_MAX};
    for (unsigned way = 0; way < (element_size > 1 ? 2 * element_size : 1); way++) {
        const struct layout layout = {element_size, way >= element_size, 1, way % element_size};
        /* Decimals look rough, but no wrong reading looks like decimals. */
        if (column_has_decimals(bytes, layout_column(layout, size, 0), &(unsigned){0}))
            return (struct alignment){layout, 0};
        const uint32_t roughness =
            BY_SIZE(element_size, roughness_of, bytes, size, layout, distance);
        /* Noise reads alike in both orders, and then the likelier reading is taken. */
        const uint32_t toll =
            ((layout.head > 0 ? 2U : 0U) + layout.is_big_endian) * BIT / 32 / element_size;
        if (roughness + toll < best.roughness)
            best = (struct alignment){layout, roughness + toll};
    }
    return best;
}
