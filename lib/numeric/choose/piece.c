/*
 * Choosing goes from quick measures to slow ones. The likeness of bytes at each distance gives the
 * width of a record (periods.h). The differences between records give the size, start and byte
 * order of elements (alignment.h). That leaves a few layouts, whose columns are each tried on a
 * sample (column.h, relative.h). Only the cheapest layout is searched for rows (row.h).
 */
#include "numeric/choose/piece.h"

#include <string.h>

#include "base/compiler.h"
#include "numeric/choose/candidates.h"
#include "numeric/choose/periods.h"
#include "numeric/choose/relative.h"
#include "numeric/choose/row.h"
#include "numeric/choose/sections.h"

enum {
    FEW_COLUMNS = 4, /* as many as pixels have */
    LONGEST_ROW = 8192,
    LONGEST_LINE = 256,
    TREE_LENGTH = 256,       /* about what a header and a tree add */
    SMALL_SIZE = 64 * 1024,  /* up to here, a second search for rows would take too long */
    COLUMNS_TOLL = BIT / 24, /* for each byte, since several columns are slower than one */
    TIE_TOLL = BIT / 64,     /* likelier plans are tried first, and win a tie */
};

/* The bytes that a plan is being chosen for, and the best plan so far. */
struct choice {
    const uint8_t *bytes;
    size_t size;
    unsigned given_width;
    bool is_hasty;
    struct piece_plan *best;
    struct arena arena;
};

static void set_cost(struct piece_plan *plan, size_t size)
{
    const struct layout layout = plan->layout;
    assert(layout.columns > 0);
    const size_t width = (size_t)layout.columns * layout.element_size;
    /* The head is stored. A plane has about two bytes of its own, a column one, and a lag three. */
    size_t overhead = layout.head + 2 * width + layout.columns;
    uint32_t sum = 0;
    for (unsigned i = 0; i < layout.columns; i++) {
        sum += plan->columns[i].cost;
        overhead += (size_t)3 * plan->columns[i].prediction.lag_count;
    }
    plan->cost = sum / (uint32_t)width + cost_of_bytes(overhead, size) +
                 (layout.columns > 1 ? COLUMNS_TOLL : 0);
}

static void keep_if_cheaper(const struct choice *choice, struct piece_plan *plan)
{
    set_cost(plan, choice->size);
    /*
     * Smooth elements may yet gain from rows or channels, but not once they are cut into columns of
     * their halves.
     */
    const struct piece_plan *const best = choice->best;
    const bool may_be_premature = plan->layout.element_size < best->layout.element_size &&
                                  plan->layout.columns > 1 && best->layout.columns == 1 &&
                                  best->columns[0].prediction.lag_count > 0;
    if (plan->cost + (may_be_premature ? BIT / 8 : TIE_TOLL) < best->cost)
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

/* Returns whether the first column gains from differences. */
static bool try_layout(const struct choice *choice, struct layout layout, unsigned width,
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
    return plan->columns[0].prediction.lag_count > 0;
}

static void try_columns(const struct choice *choice, struct layout layout, size_t width)
{
    layout.columns = (unsigned)width / layout.element_size;
    const size_t least_records = width > NARROW_WIDTH ? 2 * LEAST_POINTS : LEAST_POINTS + MAX_LAGS;
    if (layout.columns > 1 && choice->size / width >= least_records)
        try_layout(choice, layout, (unsigned)width, (struct lags){1, 0});
}

/*
 * Fields of one kind do well in a sole column, whose step is a whole record. But what seems to be a
 * record may also be a short row of an image, or mere chance.
 */
static void try_sole_column(const struct choice *choice, struct layout layout, unsigned width)
{
    const uint16_t fields = (uint16_t)(width / layout.element_size);
    const struct lags as_record = {fields, 0}, as_row = {1, fields};
    if (choice->is_hasty && width > NARROW_WIDTH) { /* a row can stand in for the step */
        try_layout(choice, layout, width, as_row);
        return;
    }
    const bool is_smooth = try_layout(choice, layout, width, as_record);
    if (is_smooth && fields > 1 && (fields == 2 || !choice->is_hasty))
        try_layout(choice, layout, layout.element_size, as_row);
}

/* Whether the best plan is an image whose rows are too long to be worth trying as columns. */
static bool is_image(const struct piece_plan *plan)
{
    const struct column_plan *const column = &plan->columns[0];
    return column->lags.row * plan->layout.element_size > NARROW_WIDTH &&
           prediction_has_lag(column->prediction, 1) &&
           prediction_has_lag(column->prediction, column->lags.row);
}

/* If the candidate's twin does better, it takes the candidate's place. */
static void try_twin(const struct choice *choice, struct candidate *candidate)
{
    struct alignment *const alignment = &candidate->alignment;
    const uint32_t cost = choice->best->cost;
    const bool is_smooth = choice->best->columns[0].prediction.lag_count > 0;
    if (!alignment->twin_is_close || (choice->is_hasty && !is_smooth))
        return;
    try_sole_column(choice, alignment->twin, candidate->width);
    if (choice->best->cost < cost)
        alignment->layout = alignment->twin;
}

/* Channels that pass for one in small elements may have shown their record in larger ones. */
static unsigned known_width(const struct choice *choice, const struct candidate *candidate)
{
    const struct layout best = choice->best->layout;
    const bool is_single = candidate->width == candidate->alignment.layout.element_size;
    return is_single && best.columns > 1 && best.element_size > candidate->width
               ? best.columns * best.element_size
               : candidate->width;
}

/*
 * A sole column is quick to try, so every candidate gets that. Many columns are slow, so they are
 * tried from the largest elements down, only for as long as halving the elements gains. In haste,
 * wide records take the first columns that gain.
 */
static void try_candidates(const struct choice *choice)
{
    struct candidate candidates[MAX_CANDIDATES];
    const size_t count =
        candidates_find(candidates, choice->bytes, choice->size, choice->given_width);
    for (size_t i = 0; i < count; i++) {
        const uint32_t cost = choice->best->cost;
        try_sole_column(choice, candidates[i].alignment.layout, candidates[i].width);
        if (choice->best->cost < cost || candidates[i].width <= NARROW_WIDTH)
            try_twin(choice, &candidates[i]);
    }
    if (is_image(choice->best))
        return;
    for (size_t i = 0; i < count; i++) {
        const uint32_t cost = choice->best->cost;
        const unsigned size = candidates[i].alignment.layout.element_size;
        try_columns(choice, candidates[i].alignment.layout, known_width(choice, &candidates[i]));
        const struct layout best = choice->best->layout;
        if (candidates[i].width <= FEW_COLUMNS * size || best.element_size < size)
            continue;
        const bool has_gained = choice->best->cost < cost;
        const bool takes_first = choice->is_hasty && candidates[i].width > NARROW_WIDTH;
        if (takes_first ? has_gained : !has_gained)
            break;
    }
}

static size_t longest_row(const struct choice *choice)
{
    /* Many channels can look like noise. That is quick to store, which leaves time to look on. */
    if (choice->best->cost >= 8 * BIT)
        return (size_t)2 * LONGEST_ROW;
    return section_is_text(choice->bytes, choice->size) ? LONGEST_LINE : LONGEST_ROW;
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

/* All columns have the same rows. Smooth data may well be an image, so it gets a second look. */
static void try_rows(const struct choice *choice)
{
    struct piece_plan *const plan = choice->best;
    const bool has_many = plan->layout.columns > FEW_COLUMNS;
    if (has_many && choice->is_hasty)
        return;
    const unsigned telling = telling_column(plan);
    const uint32_t cost = plan->columns[telling].cost;
    const struct column column = layout_column(plan->layout, choice->size, telling);
    const size_t step = plan->columns[telling].lags.step, most = longest_row(choice);
    const bool is_smooth = plan->columns[telling].prediction.lag_count > 0;
    const unsigned looks = is_smooth && choice->size > SMALL_SIZE ? 2 : 1;
    for (unsigned look = 0; look < looks; look++) {
        const size_t row = row_find(choice->bytes, column, step, most, look > 0, choice->arena);
        if (!try_row(choice, telling, row))
            continue;
        const bool is_worth_all = !has_many || plan->columns[telling].cost < cost - cost / 16;
        for (unsigned i = 0; is_worth_all && i < plan->layout.columns; i++)
            if (i != telling)
                try_row(choice, i, row);
        break;
    }
    set_cost(plan, choice->size);
}

/*
 * Channels that move together, as in stereo, are so alike that they pass for one. The record then
 * shows only as a short row, or behind a long one. Samples of 3 bytes hide even that, so there
 * stereo is simply tried.
 */
static void try_short_row(const struct choice *choice)
{
    const struct piece_plan *const plan = choice->best;
    const struct column_plan *const column = &plan->columns[telling_column(plan)];
    struct layout layout = plan->layout;
    const size_t known = (size_t)layout.columns * layout.element_size;
    const bool has_row = prediction_has_lag(column->prediction, column->lags.row);
    const bool may_hide = layout.element_size == 1 && known >= 3 && known <= 4 && !choice->is_hasty;
    size_t width = known * (has_row ? column->lags.row : may_hide ? 2 : 1);
    if (width > NARROW_WIDTH && known < NARROW_WIDTH && !choice->is_hasty)
        width = known * row_channels(choice->bytes,
                                     layout_column(layout, choice->size, telling_column(plan)),
                                     (unsigned)(NARROW_WIDTH / known), choice->arena);
    if (width == known || width > NARROW_WIDTH)
        return;
    const uint32_t before = plan->cost;
    layout.head %= layout.element_size;
    try_columns(choice, layout, width);
    if (plan->cost < before)
        try_rows(choice);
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

/*
 * Multiples of 10^9 have a low byte of 0. So they seem smoothest when read a byte further up, with
 * the next one's low byte on top. But that makes an exception to the factor costly.
 */
static void try_lower_bytes(const struct choice *choice)
{
    struct piece_plan *const plan = choice->best;
    while (plan->layout.columns == 1 && plan->columns[0].factor > UINT8_MAX &&
           !plan->columns[0].has_dictionary) {
        struct layout layout = plan->layout;
        const unsigned size = layout.element_size;
        layout.head = (layout.head + (layout.is_big_endian ? 1 : size - 1)) % size;
        /* One byte too low is about as cheap, but has a false factor. So the gain must be clear. */
        const uint32_t cost = plan->cost, to_beat = cost - cost / 8;
        plan->cost = to_beat;
        try_layout(choice, layout, plan->width, plan->columns[0].lags);
        if (plan->cost == to_beat) {
            plan->cost = cost;
            return;
        }
    }
}

/* Padded text, such as a FITS header, has few different words of 4 bytes, even without a period. */
static void try_words(const struct choice *choice)
{
    enum { WORD_SIZE = 4 };
    const struct piece_plan *const best = choice->best;
    const bool has_words = best->layout.columns == 1 && best->layout.element_size >= WORD_SIZE &&
                           best->columns[0].has_dictionary;
    if (has_words || choice->given_width % WORD_SIZE != 0 ||
        !section_is_text(choice->bytes, choice->size))
        return;
    struct arena arena = choice->arena;
    struct piece_plan *const plan = arena_take(&arena, sizeof *plan);
    plan->layout = (struct layout){.element_size = WORD_SIZE, .columns = 1};
    plan->width = MAX(WORD_SIZE, choice->given_width);
    if (column_choose_words(plan->columns, choice->bytes,
                            layout_column(plan->layout, choice->size, 0), arena))
        keep_if_cheaper(choice, plan);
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
    const struct choice choice = {bytes, size, width, size <= HASTY_SIZE, plan, arena};
    plan->cost = UINT32_MAX;
    try_candidates(&choice);
    try_lower_bytes(&choice);
    try_rows(&choice);
    try_short_row(&choice);
    try_channels(&choice);
    try_words(&choice);
    /* A mixture, such as a program, can seem to gain a little by chance. */
    const uint32_t plain_cost = estimate_plain(bytes, size, plan->cost);
    if (plan->cost + plain_cost / 64 >= plain_cost && width <= 1)
        plan_make_plain(plan, width);
    plan->length_to_beat =
        width > 1 ? SIZE_MAX : (size_t)((uint64_t)size * plain_cost / BIT / 8) + TREE_LENGTH;
}
