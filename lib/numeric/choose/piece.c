/*
 * Choosing goes from quick measures to slow ones. The likeness of bytes at each distance gives the
 * width of a record (periods.h). The differences between records give the size, start and byte
 * order of elements (alignment.h). That leaves a few layouts, whose columns are each tried on a
 * sample (column.h, relative.h). Only the cheapest layout is searched for rows (row.h).
 */
#include "numeric/choose/piece.h"

#include <string.h>

#include "base/compiler.h"
#include "numeric/choose/alignment.h"
#include "numeric/choose/periods.h"
#include "numeric/choose/relative.h"
#include "numeric/choose/row.h"
#include "numeric/choose/sections.h"

enum {
    LONGEST_ROW = 8192,
    LONGEST_LINE = 256,
    TREE_LENGTH = 256,       /* about what a header and a tree add */
    SMALL_SIZE = 64 * 1024,  /* up to here, a second search for rows would take too long */
    COLUMNS_TOLL = BIT / 32, /* for each byte, since several columns are slower than one */
};

/* The bytes that a plan is being chosen for, and the best plan so far. */
struct choice {
    const uint8_t *bytes;
    size_t size;
    unsigned given_width;
    struct piece_plan *best;
    struct arena arena;
};

static void set_cost(struct piece_plan *plan, size_t size)
{
    const struct layout layout = plan->layout;
    assert(layout.columns > 0);
    uint32_t sum = 0;
    for (unsigned i = 0; i < layout.columns; i++)
        sum += plan->columns[i].cost;
    /* Each column has a few bytes of its own, and each plane two or more. */
    const size_t width = (size_t)layout.columns * layout.element_size;
    plan->cost = sum / (uint32_t)width + cost_of_bytes(3 * (layout.columns + width), size) +
                 (layout.columns > 1 ? COLUMNS_TOLL : 0);
}

static void keep_if_cheaper(const struct choice *choice, struct piece_plan *plan)
{
    set_cost(plan, choice->size);
    if (plan->cost < choice->best->cost)
        memcpy(choice->best, plan,
               offsetof(struct piece_plan, columns) + plan->layout.columns * sizeof *plan->columns);
}

/* Tries the plan again, with its records starting at the right field and some columns relative. */
static void try_relations(const struct choice *choice, const struct piece_plan *plain,
                          struct arena arena)
{
    struct relations relations;
    if (!relations_find(&relations, choice->bytes, choice->size, plain->layout, arena))
        return;
    struct piece_plan *const plan = arena_take(&arena, sizeof *plan);
    plan->width = plain->width;
    plan->layout = plain->layout;
    plan->layout.head += relations.first * plan->layout.element_size;
    for (unsigned i = 0; i < plan->layout.columns; i++) {
        struct column_plan *const column = &plan->columns[i];
        *column = plain->columns[(relations.first + i) % plan->layout.columns];
        if (relations.distances[i] == 0)
            continue;
        struct column_plan relative =
            column_choose(choice->bytes, layout_column(plan->layout, choice->size, i), column->lags,
                          relations.distances[i], arena);
        relative.cost += 2 * STEP_TOLL;
        if (relative.cost < column->cost)
            *column = relative;
    }
    keep_if_cheaper(choice, plan);
}

static void try_layout(const struct choice *choice, struct layout layout, unsigned width,
                       struct lags lags)
{
    struct arena arena = choice->arena;
    struct piece_plan *const plan = arena_take(&arena, sizeof *plan);
    plan->layout = layout;
    plan->width = MAX(width, layout.columns == 1 ? choice->given_width : 0);
    for (unsigned i = 0; i < layout.columns; i++)
        plan->columns[i] =
            column_choose(choice->bytes, layout_column(layout, choice->size, i), lags, 0, arena);
    keep_if_cheaper(choice, plan);
    if (layout.columns > 1)
        try_relations(choice, plan, arena);
}

/*
 * Fields of one kind do well in a sole column, whose step is a whole record. Others need a column
 * each. Two fields may really be one, and many may really be a row of an image.
 */
static void try_records(const struct choice *choice, struct layout layout, unsigned width)
{
    const uint16_t fields = (uint16_t)(width / layout.element_size);
    if (fields == 2 || width > NARROW_WIDTH)
        try_layout(choice, layout, layout.element_size, (struct lags){1, fields > 2 ? fields : 0});
    try_layout(choice, layout, width, (struct lags){fields, 0});
    layout.columns = fields;
    if (fields > 1 && choice->size / width > 2 * LEAST_POINTS)
        try_layout(choice, layout, width, (struct lags){1, 0});
}

/* The width to try with such elements, or 0. `found` is what the data shows, or 0. */
static unsigned width_to_try(unsigned found, unsigned given, unsigned element_size)
{
    if (given == 0)
        return found;
    if (given % element_size != 0)
        return 0;
    return found > 0 && found % given == 0 ? found : given;
}

static void try_sizes(const struct choice *choice)
{
    struct periods periods;
    periods_measure(&periods, choice->bytes, choice->size);
    struct {
        struct alignment alignment;
        unsigned width, found;
    } candidates[4];
    size_t count = 0;
    uint32_t least = UINT32_MAX;
    for (unsigned size = ELEMENT_MAX_SIZE; size > 0 && least > BIT / 8; size /= 2) {
        const unsigned found = periods_width(&periods, size);
        const unsigned width = width_to_try(found, choice->given_width, size);
        if (width == 0 || !periods_suit(&periods, width, size))
            continue;
        const size_t distance = width <= choice->size / 4 ? width : size;
        const struct alignment alignment =
            alignment_find(choice->bytes, choice->size, size, distance);
        /* Half an element reads about as smoothly as a whole one, so it must do clearly better. */
        if (alignment.roughness + BIT / 8 >= least)
            continue;
        least = alignment.roughness;
        candidates[count].alignment = alignment;
        candidates[count].width = width;
        candidates[count++].found = found;
    }
    for (size_t i = 0; i < count; i++) {
        const unsigned width = candidates[i].width, found = candidates[i].found;
        if (candidates[i].alignment.roughness > least + BIT + least / 4)
            continue;
        try_records(choice, candidates[i].alignment.layout, width);
        if (found > 0 && found < width && width % found == 0)
            try_records(choice, candidates[i].alignment.layout, found);
    }
}

static size_t longest_row(const struct choice *choice)
{
    /* Many channels can look like noise. That is quick to store, which leaves time to look on. */
    if (choice->best->cost >= 8 * BIT)
        return (size_t)2 * LONGEST_ROW;
    const bool is_text = looks_like_text(choice->bytes + (choice->size - TEXT_WINDOW) / 2);
    return is_text ? LONGEST_LINE : LONGEST_ROW;
}

/* Chooses a column of the best plan again, with that row. Returns whether the row helps. */
static bool try_row(const struct choice *choice, unsigned number, size_t row)
{
    if (row == 0)
        return false;
    struct column_plan *const plan = &choice->best->columns[number];
    const struct column_plan with_row =
        column_choose(choice->bytes, layout_column(choice->best->layout, choice->size, number),
                      (struct lags){plan->lags.step, (uint16_t)row}, plan->distance, choice->arena);
    const bool uses_row = prediction_has_lag(with_row.prediction, row);
    const bool had_row = prediction_has_lag(plan->prediction, plan->lags.row);
    if ((uses_row || with_row.has_dictionary) && (!had_row || with_row.cost < plan->cost))
        *plan = with_row;
    return uses_row;
}

/* The column in which to look for rows: the costliest, among the smooth ones if there are any. */
static unsigned telling_column(const struct piece_plan *plan)
{
    unsigned best = 0;
    uint32_t most = 0;
    for (unsigned i = 0; i < plan->layout.columns; i++) {
        const struct column_plan *const column = &plan->columns[i];
        const uint32_t merit = column->cost + (column->prediction.lag_count > 0 ? 64 * BIT : 0);
        best = merit > most ? i : best;
        most = MAX(most, merit);
    }
    return best;
}

/* All columns have the same rows. Smooth data is likely to be an image, so it gets a second look.
 */
static void try_rows(const struct choice *choice)
{
    struct piece_plan *const plan = choice->best;
    const unsigned telling = telling_column(plan);
    const struct column column = layout_column(plan->layout, choice->size, telling);
    const size_t step = plan->columns[telling].lags.step, most = longest_row(choice);
    const bool is_smooth = plan->columns[telling].prediction.lag_count > 0;
    for (unsigned look = 0; look < (is_smooth && choice->size > SMALL_SIZE ? 2U : 1U); look++) {
        const size_t row = row_find(choice->bytes, column, step, most, look > 0, choice->arena);
        if (!try_row(choice, telling, row))
            continue;
        for (unsigned i = 0; i < plan->layout.columns; i++)
            if (i != telling)
                try_row(choice, i, row);
        break;
    }
    set_cost(plan, choice->size);
}

/*
 * If the row alone predicts best, it is really a number of channels. Neighbours then had nothing in
 * common, so the elements may have been misjudged, and are judged again by the channels.
 */
static void try_channels(const struct choice *choice)
{
    const struct piece_plan *const plan = choice->best;
    const struct prediction prediction = plan->columns[0].prediction;
    if (prediction.lag_count != 1 || prediction.lags[0] != plan->columns[0].lags.row)
        return;
    const unsigned known = plan->layout.element_size, most = known > 1 ? known : ELEMENT_MAX_SIZE;
    const size_t distance = (size_t)prediction.lags[0] * plan->layout.columns * known;
    for (unsigned size = MAX(known, 2); size <= most && distance % size == 0; size *= 2) {
        if (distance / size > UINT16_MAX || choice->given_width % size != 0)
            continue;
        const struct alignment alignment =
            alignment_find(choice->bytes, choice->size, size, distance);
        try_layout(choice, alignment.layout, size, (struct lags){(uint16_t)(distance / size), 0});
    }
}

/* What the bytes cost as they are. They would be cut where that pays, so parts are taken apart. */
static uint32_t estimate_plain(const uint8_t *bytes, size_t size)
{
    enum { PART_SIZE = 64 * 1024 };
    const size_t parts = (size - 1) / PART_SIZE + 1, part = size / parts;
    const size_t count = points_for(part);
    uint32_t sum = 0;
    for (size_t i = 0; i < parts; i++, bytes += part) {
        uint8_t sample[MAX_POINTS];
        for (size_t j = 0; j < count; j++)
            sample[j] = bytes[sample_point(j, part / count)];
        sum += estimate_plane(sample, count, part);
    }
    return sum / (uint32_t)parts;
}

void plan_make_plain(struct piece_plan *plan, unsigned width)
{
    plan->layout = (struct layout){.element_size = 1, .columns = 1};
    plan->width = MAX(width, 1);
    plan->cost = 8 * BIT;
    plan->columns[0] = (struct column_plan){0};
}

void piece_choose(struct piece_plan *plan, const uint8_t *bytes, size_t size, unsigned width,
                  struct arena arena)
{
    plan_make_plain(plan, width);
    plan->length_to_beat = SIZE_MAX;
    if (size < PERIODS_LEAST_SIZE)
        return;
    const struct choice choice = {bytes, size, width, plan, arena};
    plan->cost = UINT32_MAX;
    try_sizes(&choice);
    try_rows(&choice);
    try_channels(&choice);
    /* A mixture, such as a program, can seem to gain a little by chance. */
    const uint32_t plain_cost = estimate_plain(bytes, size);
    if (plan->cost + plain_cost / 64 >= plain_cost && width <= 1)
        plan_make_plain(plan, width);
    plan->length_to_beat =
        width > 1 ? SIZE_MAX : (size_t)((uint64_t)size * plain_cost / BIT / 8) + TREE_LENGTH;
}
