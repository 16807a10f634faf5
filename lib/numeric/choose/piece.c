/*
 * Quick measures name a few layouts, and the one whose columns are estimated to cost least wins.
 * Only that one is searched for rows.
 */
#include "numeric/choose/piece.h"

#include "base/compiler.h"
#include "numeric/choose/alignment.h"
#include "numeric/choose/row.h"
#include "numeric/choose/sections.h"

enum {
    LONGEST_ROW = 8192,
    LONGEST_LINE = 256,
    TREE_LENGTH = 256,      /* about what a header and a tree add */
    SMALL_SIZE = 64 * 1024, /* where the search would take too large a share of the time */
    /* For each byte. Several columns are slower than one, and have a tree each. */
    COLUMNS_TOLL = BIT / 8,
};

struct search {
    const uint8_t *bytes;
    size_t size;
    unsigned fixed_width;
    struct piece_plan *best;
};

static void set_cost(struct piece_plan *plan)
{
    const struct layout layout = plan->layout;
    assert(layout.columns > 0);
    uint32_t sum = 0;
    for (unsigned i = 0; i < layout.columns; i++)
        sum += plan->columns[i].cost;
    plan->cost =
        sum / (layout.columns * layout.element_size) + (layout.columns > 1 ? COLUMNS_TOLL : 0);
}

static void try_layout(const struct search *search, struct layout layout, unsigned width,
                       struct lags lags)
{
    struct piece_plan plan;
    plan.layout = layout;
    plan.width = width;
    for (unsigned i = 0; i < layout.columns; i++)
        plan.columns[i] =
            column_choose(search->bytes, layout_column(layout, search->size, i), lags);
    set_cost(&plan);
    if (plan.cost < search->best->cost)
        *search->best = plan;
}

/* Fields of one kind do well in a sole column, with a longer step. Others need a column each. */
static void try_records(const struct search *search, struct layout layout, unsigned width)
{
    const unsigned fields = width / layout.element_size;
    if (search->fixed_width == 0 && fields == 2)
        try_layout(search, layout, layout.element_size, (struct lags){1, 0});
    if (search->fixed_width == 0)
        try_layout(search, layout, width, (struct lags){fields, 0});
    layout.columns = fields;
    if (search->fixed_width > 0 || fields > 1)
        try_layout(search, layout, width, (struct lags){1, 0});
}

/* Half an element reads about as smoothly as a whole one, so a smaller size must be much smoother.
 */
static void try_sizes(const struct search *search)
{
    struct periods periods;
    periods_measure(&periods, search->bytes, search->size);
    uint32_t to_beat = UINT32_MAX;
    for (unsigned size = ELEMENT_MAX_SIZE; size > 0; size /= 2) {
        const unsigned found = periods_width(&periods, size);
        const unsigned width = search->fixed_width > 0 ? search->fixed_width : found;
        if (found == 0 || width % size != 0)
            continue;
        const struct alignment alignment = alignment_find(search->bytes, search->size, size, width);
        if (alignment.roughness < to_beat) {
            to_beat = alignment.roughness - MIN(alignment.roughness, BIT / 8);
            try_records(search, alignment.layout, width);
        }
    }
}

static size_t longest_row(const struct search *search)
{
    /* Many channels can look like noise. That is quick to store, which leaves time to look on. */
    if (search->best->cost >= 8 * BIT)
        return (size_t)2 * LONGEST_ROW;
    const bool is_text = looks_like_text(search->bytes + (search->size - TEXT_WINDOW) / 2);
    return is_text ? LONGEST_LINE : LONGEST_ROW;
}

/* Returns whether there is a row that helps. */
static bool try_row(const struct search *search, unsigned number, bool looks_again,
                    struct arena arena)
{
    struct column_plan *const plan = &search->best->columns[number];
    const struct column column = layout_column(search->best->layout, search->size, number);
    const size_t step = plan->lags.step;
    const size_t row =
        row_find(search->bytes, column, step, longest_row(search), looks_again, arena);
    if (row == 0)
        return false;
    const struct column_plan with_row =
        column_choose(search->bytes, column, (struct lags){step, row});
    const struct prediction prediction = with_row.prediction;
    const bool uses_row =
        prediction.lag_count > 0 && prediction.lags[prediction.lag_count - 1] == row;
    if (uses_row || with_row.has_dictionary)
        *plan = with_row;
    return uses_row;
}

/* Smooth data is likely to be an image, so it gets a second look. The first column speaks for all.
 */
static void try_rows(const struct search *search, struct arena arena)
{
    struct piece_plan *const plan = search->best;
    const bool is_smooth = plan->columns[0].prediction.kind == COLUMN_DIFFERENCES;
    if (try_row(search, 0, false, arena) ||
        (is_smooth && search->size > SMALL_SIZE && try_row(search, 0, true, arena)))
        for (unsigned i = 1; i < plan->layout.columns; i++)
            try_row(search, i, false, arena);
    set_cost(plan);
}

/*
 * If the row alone predicts best, it is really a number of channels. Neighbours then had nothing in
 * common, so the elements may have been misjudged, and are judged again by the channels.
 */
static void try_channels(const struct search *search)
{
    const struct piece_plan *const plan = search->best;
    const struct prediction prediction = plan->columns[0].prediction;
    if (search->fixed_width > 0 || prediction.lag_count != 1 ||
        prediction.lags[0] != plan->columns[0].lags.row)
        return;
    const size_t distance = prediction.lags[0] * plan->layout.columns * plan->layout.element_size;
    const unsigned known = plan->layout.element_size, most = known > 1 ? known : ELEMENT_MAX_SIZE;
    for (unsigned size = MAX(known, 2); size <= most && distance % size == 0; size *= 2)
        if (distance / size <= UINT16_MAX)
            try_layout(search, alignment_find(search->bytes, search->size, size, distance).layout,
                       size, (struct lags){distance / size, 0});
}

/* What the bytes cost as they are. They would be cut where that pays, so each part is taken alone.
 */
static uint32_t estimate_plain(const uint8_t *bytes, size_t size)
{
    enum { PART_SIZE = 64 * 1024 };
    const size_t parts = (size - 1) / PART_SIZE + 1, part = size / parts;
    const size_t count = MIN(part, MAX_POINTS);
    uint32_t sum = 0;
    for (size_t i = 0; i < parts; i++, bytes += part) {
        uint8_t sample[MAX_POINTS];
        for (size_t j = 0; j < count; j++)
            sample[j] = bytes[sample_point(j, part / count)];
        sum += estimate_plane(sample, count);
    }
    return sum / (uint32_t)parts;
}

void piece_choose(struct piece_plan *plan, const uint8_t *bytes, size_t size, unsigned width,
                  struct arena arena)
{
    const struct piece_plan plain = {
        .layout = {1, false, MAX(width, 1), 0}, .width = MAX(width, 1), .length_to_beat = SIZE_MAX};
    *plan = plain;
    if (size < ALIGNMENT_LEAST_SIZE)
        return;
    const struct search search = {bytes, size, width, plan};
    plan->cost = UINT32_MAX;
    try_sizes(&search);
    try_rows(&search, arena);
    try_channels(&search);
    /* A mixture, such as a program, can seem to gain a little by chance. */
    const uint32_t plain_cost = estimate_plain(bytes, size);
    if (width <= 1 && plan->cost + plain_cost / 64 >= plain_cost)
        *plan = plain;
    plan->length_to_beat =
        width > 1 ? SIZE_MAX : (size_t)((uint64_t)size * plain_cost / BIT / 8) + TREE_LENGTH;
}
