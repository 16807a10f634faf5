/*
 * An element's slope is its difference from the same field of the record before. If a column
 * follows another, their slopes are alike, and the difference of the slopes is shorter than the
 * column's own. Each column is compared with the elements just before it in memory, even those
 * that belong to the previous record, since where a record starts is decided only afterwards.
 */
#include "numeric/choose/relative.h"

#include "base/compiler.h"
#include "numeric/choose/sample.h"
#include "numeric/kernels/elements.h"

enum {
    MAX_DISTANCE = 12, /* a vertex of three floats, even if it is read byte by byte */
    MOST_POINTS = 128,
    /* A column so short that it gets this few points is compared only with the nearest others. */
    FEW_POINTS = 32,
    NEAR_DISTANCE = 3,
    LEAST_GAIN = BIT / 4,
};

/* For each limit on how far a column may look back: its best distance, and what that gains. */
struct kinship {
    uint32_t gains[MAX_DISTANCE + 1];
    uint8_t distances[MAX_DISTANCE + 1];
};

/* `slopes` is the column's array of `count`. Those of the earlier columns lie before it. */
static void weigh_kinship(struct kinship *kinship, const uint8_t *slopes, size_t count,
                          unsigned size, unsigned reach, uint8_t *spare)
{
    const uint32_t own = estimate_lengths(slopes, count, size);
    *kinship = (struct kinship){0};
    for (unsigned distance = 1; own > LEAST_GAIN && distance <= reach; distance++) {
        elements_subtract(spare, slopes, slopes - distance * count * size, count, size);
        const uint32_t gain = own - MIN(own, estimate_lengths(spare, count, size));
        const bool is_best = gain > MAX(kinship->gains[distance - 1], LEAST_GAIN + own / 64);
        kinship->gains[distance] = is_best ? gain : kinship->gains[distance - 1];
        kinship->distances[distance] =
            is_best ? (uint8_t)distance : kinship->distances[distance - 1];
    }
}

/* The first few columns of a record cannot look back in full. Returns where that loses least. */
static unsigned best_start(const struct kinship *kinships, unsigned columns, unsigned reach)
{
    unsigned best = 0;
    uint32_t least = UINT32_MAX;
    for (unsigned first = 0; first < columns; first++) {
        uint32_t loss = first > 0 ? LEAST_GAIN / 2 : 0;
        for (unsigned i = 0, column = first; i < reach; i++) {
            loss += kinships[column].gains[reach] - kinships[column].gains[i];
            column = column + 1 < columns ? column + 1 : 0;
        }
        best = loss < least ? first : best;
        least = MIN(least, loss);
    }
    return best;
}

bool relations_find(struct relations *relations, const uint8_t *bytes, size_t size,
                    struct layout layout, struct arena arena)
{
    const unsigned columns = layout.columns, element = layout.element_size;
    const struct column last = layout_column(layout, size, columns - 1);
    if (last.count < 2 + FEW_POINTS)
        return false;
    const size_t count = MIN(points_for(last.count - 2), MOST_POINTS), length = count * element;
    const unsigned most = count > FEW_POINTS ? MAX_DISTANCE : NEAR_DISTANCE;
    const unsigned reach = MIN(columns - 1, most);
    uint32_t offsets[MOST_POINTS];
    for (size_t i = 0; i < count; i++)
        offsets[i] = (uint32_t)(sample_point(i, (last.count - 2) / count) * last.stride);

    uint8_t *const slopes = arena_take(&arena, (reach + columns) * length);
    uint8_t *const spare = arena_take(&arena, length);
    const uint8_t *from = bytes + layout.head + 2 * last.stride - (size_t)reach * element;
    for (size_t i = 0; i < reach + columns; i++, from += element) {
        sample_gather(slopes + i * length, from, offsets, count, last);
        sample_gather(spare, from - last.stride, offsets, count, last);
        elements_subtract(slopes + i * length, slopes + i * length, spare, count, element);
    }
    struct kinship *const kinships = arena_take(&arena, columns * sizeof *kinships);
    for (unsigned i = 0; i < columns; i++)
        weigh_kinship(&kinships[i], slopes + (reach + i) * length, count, element, reach, spare);

    bool has_any = false;
    relations->first = best_start(kinships, columns, reach);
    for (unsigned i = 0; i < columns; i++) {
        relations->distances[i] =
            kinships[(relations->first + i) % columns].distances[MIN(i, reach)];
        has_any = has_any || relations->distances[i] > 0;
    }
    return has_any;
}
