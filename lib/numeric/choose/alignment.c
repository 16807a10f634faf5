#include "numeric/choose/alignment.h"

#include "numeric/choose/column.h"
#include "numeric/element.h"
#include "numeric/kernels/elements.h"

enum { MAX_PAIRS = 128 };

/* Places in the data, each with an earlier one that should be like it. */
struct pairs {
    size_t count;
    const uint8_t *later[MAX_PAIRS], *earlier[MAX_PAIRS];
};

/*
 * In data that changes slowly, neighbours differ only in one byte, which does not show in which
 * direction the higher bytes lie. So every fourth pair is many records apart.
 */
static void take_pairs(struct pairs *pairs, const uint8_t *bytes, size_t size, size_t distance)
{
    const size_t far = distance * MAX(MIN(size / 8 / distance, 200), 1), first = (far + 7) / 8 * 8;
    const size_t words = (size - first) / 8 - 1;
    pairs->count = MIN(points_for(words) / 2, MAX_PAIRS);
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
