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

/* After how many 8-byte words records of that width repeat. 1 if that is more than the limit. */
static size_t words_per_period(size_t width, size_t limit)
{
    const size_t words = width >> MIN(trailing_zeros(width), 3);
    return words > 1 && words <= limit ? words : 1;
}

/*
 * Each word of a record is taken equally often. In data that changes slowly, neighbours differ in
 * just one byte, which does not show on which side the higher bytes lie. So in every fourth round,
 * if there are enough, the pairs are many records apart.
 */
static void take_pairs(struct pairs *pairs, const uint8_t *bytes, size_t size, size_t distance)
{
    const size_t far = distance * MAX(MIN(size / 8 / distance, 200), 1), first = (far + 7) / 8 * 8;
    const size_t words = (size - first) / 8 - 1, wanted = MIN(points_for(words) / 2, MAX_PAIRS);
    const size_t period = words_per_period(distance, MIN(MIN(2 * wanted, words), MAX_PAIRS));
    const size_t rounds = MAX(wanted / period, 1);
    pairs->count = rounds * period;
    uint32_t indexes[MAX_PAIRS];
    for (size_t i = 0; i < pairs->count; i++)
        indexes[i] = (uint32_t)sample_point(i, words / pairs->count);
    if (period > 1)
        spread_over_fields(indexes, pairs->count, (uint32_t)period, words);
    for (size_t round = 0; round < rounds; round++) {
        const size_t back = round % 4 == 0 && rounds >= 3 ? far : distance;
        for (size_t i = round * period; i < (round + 1) * period; i++) {
            pairs->later[i] = bytes + first + (size_t)8 * indexes[i];
            pairs->earlier[i] = pairs->later[i] - back;
        }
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

/* A quick test that rules out most layouts, since few top bytes suit the exponent of a decimal. */
static bool may_be_decimals(const struct pairs *pairs, struct layout layout)
{
    enum { TRIES = 5 };
    if (layout.element_size < 4)
        return false;
    const unsigned top = layout.head + (layout.is_big_endian ? 0 : layout.element_size - 1);
    unsigned suiting = 0;
    for (size_t i = 0; i < TRIES; i++) {
        const uint8_t *const word = pairs->later[i * pairs->count / TRIES];
        const unsigned byte = word[top] & 127U;
        const bool may_be_placeholder = byte == 127 || number_load(word + layout.head, 4) == 0;
        suiting += (byte >= 0x2c && byte <= 0x4c) || may_be_placeholder;
    }
    return suiting > TRIES / 2;
}

static struct layout twin_of(struct layout layout)
{
    const unsigned size = layout.element_size;
    const unsigned head = (layout.head + (layout.is_big_endian ? 1 : size - 1)) & (size - 1);
    return (struct layout){size, !layout.is_big_endian, 1, head};
}

struct alignment alignment_find(const uint8_t *bytes, size_t size, unsigned element_size,
                                size_t distance)
{
    assert(element_size > 0);
    struct pairs pairs;
    take_pairs(&pairs, bytes, size, distance);
    struct alignment best = {.roughness = UINT32_MAX};
    uint32_t roughness[2][ELEMENT_MAX_SIZE]; /* by byte order and head */
    for (unsigned order = 0; order < MIN(element_size, 2); order++) {
        for (unsigned head = 0; head < element_size; head++) {
            const struct layout layout = {element_size, order, 1, head};
            /* Decimals look rough, but no wrong reading looks like decimals. */
            if (may_be_decimals(&pairs, layout) &&
                column_has_decimals(bytes, layout_column(layout, size, 0), &(unsigned){0}))
                return (struct alignment){.layout = layout};
            /* Noise reads alike in every way, and then the likeliest reading is taken. */
            const uint32_t toll = ((head > 0 ? 2U : 0U) + order) * BIT / 32 / element_size;
            roughness[order][head] = roughness_of(&pairs, layout) + toll;
            if (roughness[order][head] < best.roughness)
                best = (struct alignment){.layout = layout, .roughness = roughness[order][head]};
        }
    }
    best.twin = twin_of(best.layout);
    /* Where the signs are random, the roughness is mostly chance. */
    const uint32_t margin = best.roughness > 7 * BIT ? BIT / 2 : BIT / 4 / element_size;
    best.twin_is_close = element_size > 1 && roughness[best.twin.is_big_endian][best.twin.head] <
                                                 best.roughness + margin;
    return best;
}
