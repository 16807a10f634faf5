/*
 * There is a function for each kind of column. Each takes dense elements, and returns the end of
 * what it has written.
 */
#include "numeric/write/piece.h"

#include "codec/bits/word.h"
#include "codec/kernels/crc32c.h"
#include "numeric/columns.h"
#include "numeric/kernels/decimals.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/multiples.h"
#include "numeric/kernels/planes.h"
#include "numeric/write/dictionary.h"
#include "numeric/write/string.h"

static uint8_t *write_number(uint8_t *to, uint64_t number, unsigned size)
{
    number_store(to, number, size);
    return to + size;
}

/* A stored plane is several times as quick to write and to read, so a code must save this much. */
static size_t least_saving(size_t count, unsigned size)
{
    return count * size / 256;
}

static uint8_t *write_planes(uint8_t *to, const uint8_t *elements, size_t count, unsigned size,
                             enum mapping mapping, struct arena arena)
{
    uint8_t *planes[ELEMENT_MAX_SIZE] = {NULL};
    for (unsigned i = 0; i < size; i++)
        planes[i] = arena_take(&arena, count);
    planes_split(planes, elements, count, size, mapping);
    for (unsigned i = 0; i < size; i++)
        to = string_write(to, (struct plane){planes[i], count, least_saving(count, size), NULL},
                          arena);
    return to;
}

/* `room` is for the differences. It may be where the elements are. */
static uint8_t *write_predicted(uint8_t *to, const uint8_t *elements, uint8_t *room, size_t count,
                                unsigned size, struct prediction prediction, struct arena arena)
{
    to = write_number(to, prediction.kind, 1);
    if (prediction.kind != COLUMN_DIFFERENCES)
        return write_planes(to, elements, count, size,
                            prediction.kind == COLUMN_ROTATED ? MAP_ROTATE : MAP_NOTHING, arena);
    to = write_number(to, prediction.lag_count, 1);
    for (unsigned i = 0; i < prediction.lag_count; i++, elements = room) {
        to = write_number(to, prediction.lags[i], 2);
        elements_differ(room, elements, count, size, prediction.lags[i]);
    }
    return write_planes(to, elements, count, size, MAP_ZIGZAG, arena);
}

static uint8_t *write_decimals(uint8_t *to, const uint8_t *floats, size_t count, unsigned size,
                               const struct column_plan *plan, struct arena arena)
{
    uint8_t *const integers = arena_take(&arena, count * size);
    uint8_t *const corrections = arena_take(&arena, count * size);
    decimals_from_floats(integers, floats, count, size, plan->power);
    decimals_to_floats(corrections, integers, count, size, plan->power);
    to = write_number(to, COLUMN_DECIMALS, 1);
    to = write_number(to, plan->power, 1);
    to = write_number(to, crc32c(0, floats, count * size), 4);
    to = write_predicted(to, integers, integers, count, size, plan->prediction, arena);
    if (memcmp(floats, corrections, count * size) == 0) /* each plane is a table of just 0 */
        return (uint8_t *)memset(to, 0, (size_t)2 * size) + (size_t)2 * size;
    elements_subtract(corrections, floats, corrections, count, size);
    return write_planes(to, corrections, count, size, MAP_ZIGZAG, arena);
}

static uint8_t *write_multiples(uint8_t *to, const uint8_t *elements, size_t count, unsigned size,
                                const struct column_plan *plan, struct arena arena)
{
    uint8_t *const quotients = arena_take(&arena, count * size);
    uint8_t *const remainders = arena_take(&arena, count * size);
    multiples_split(quotients, remainders, elements, count, size,
                    (struct divisor){plan->factor, plan->bias});
    to = write_number(to, COLUMN_MULTIPLES, 1);
    to = write_number(to, plan->factor, size);
    to = write_predicted(to, quotients, quotients, count, size, plan->prediction, arena);
    return write_predicted(to, remainders, remainders, count, size, plan->second, arena);
}

/* Chooses for the parts of a dictionary, which do not exist before it is built. */
static struct prediction choose_for(const uint8_t *elements, size_t count, unsigned size,
                                    struct lags lags, struct arena arena)
{
    struct column_sample sample;
    if (!sample_take(&sample, elements, dense_column(count, size), lags, 0, &arena))
        return (struct prediction){.kind = COLUMN_PLAIN, .cost = 8 * BIT * size};
    return prediction_choose(&sample, arena);
}

/*
 * NULL if the dictionary turns out too large, or no better than the rest of the plan. Otherwise the
 * plan becomes that of the dictionary.
 */
static uint8_t *write_dictionary(uint8_t *to, const uint8_t *elements, size_t count, unsigned size,
                                 struct column_plan *plan, struct arena arena)
{
    struct dictionary dictionary;
    if (!dictionary_build(&dictionary, elements, count, size, &arena))
        return NULL;
    const size_t entries = dictionary.entry_count;
    const unsigned index_size = dictionary_index_size(entries);
    const struct prediction of_indexes =
        choose_for(dictionary.indexes, count, index_size, plan->lags, arena);
    if (of_indexes.cost >= plan->cost_to_beat)
        return NULL;
    const struct prediction of_entries =
        choose_for(dictionary.entries, entries, size, (struct lags){1, 0}, arena);
    const uint8_t *const start = to;
    to = write_number(to, COLUMN_DICTIONARY, 1);
    to = write_number(to, entries - 1, 2);
    to = write_predicted(to, dictionary.entries, dictionary.entries, entries, size, of_entries,
                         arena);
    if (of_indexes.cost + cost_of_bytes((size_t)(to - start), count) >= plan->cost_to_beat)
        return NULL;
    *plan = (struct column_plan){.prediction = of_indexes,
                                 .distance = plan->distance,
                                 .second = of_entries,
                                 .has_dictionary = true};
    return write_predicted(to, dictionary.indexes, dictionary.indexes, count, index_size,
                           of_indexes, arena);
}

/*
 * `earlier` is the column that the plan's distance leads to. `room` is NULL, or is `elements` if
 * they may be overwritten, which keeps one buffer out of the cache.
 */
static uint8_t *write_planned(uint8_t *to, const uint8_t *elements, const uint8_t *earlier,
                              uint8_t *room, struct column column, struct column_plan *plan,
                              struct arena arena)
{
    const size_t count = column.count;
    const unsigned size = column.size;
    if (plan->distance > 0) {
        to = write_number(to, COLUMN_RELATIVE, 1);
        to = write_number(to, plan->distance, 1);
        room = arena_take(&arena, count * size);
        elements_subtract(room, elements, earlier, count, size);
        elements = room;
    }
    if (plan->has_dictionary) {
        uint8_t *const end = write_dictionary(to, elements, count, size, plan, arena);
        if (end)
            return end;
        plan->has_dictionary = false;
    }
    if (plan->has_decimals)
        return write_decimals(to, elements, count, size, plan, arena);
    if (plan->factor > 0)
        return write_multiples(to, elements, count, size, plan, arena);
    if (!room && plan->prediction.lag_count > 0)
        room = arena_take(&arena, count * size);
    return write_predicted(to, elements, room, count, size, plan->prediction, arena);
}

static uint8_t *write_column(uint8_t *to, const uint8_t *elements, const uint8_t *earlier,
                             struct column column, struct column_plan *plan, struct arena arena)
{
    const size_t stored_length = 1 + (1 + column.count) * column.size;
    uint8_t *const end = write_planned(to, elements, earlier, NULL, column, plan, arena);
    if ((size_t)(end - to) <= stored_length)
        return end;
    /* The sample misled us, or the column is too short to repay its parameters. */
    *plan = (struct column_plan){0};
    return write_planned(to, elements, NULL, NULL, column, plan, arena);
}

static uint8_t *write_columns(uint8_t *to, const uint8_t *bytes, size_t size,
                              struct piece_plan *plan, struct arena arena)
{
    const struct layout layout = plan->layout;
    const struct column first = layout_column(layout, size, 0);
    if (column_is_dense(first))
        return write_column(to, bytes + first.start, NULL, first, plan->columns, arena);
    uint8_t *columns[NUMERIC_MAX_WIDTH];
    columns_take(columns, layout, size, &arena);
    columns_from_plain(columns, bytes, layout, size);
    if (layout.columns == 1)
        return write_planned(to, columns[0], NULL, columns[0], first, plan->columns, arena);
    for (unsigned i = 0; i < layout.columns; i++)
        to = write_column(to, columns[i], columns[i - plan->columns[i].distance],
                          layout_column(layout, size, i), &plan->columns[i], arena);
    return to;
}

static bool is_zigzag_alone(struct prediction prediction)
{
    return prediction.kind == COLUMN_DIFFERENCES && prediction.lag_count == 0;
}

/* The oldest version that has all that was written, so that older programs read what they can. */
static unsigned version_for(const struct piece_plan *plan)
{
    for (unsigned i = 0; i < plan->layout.columns; i++) {
        const struct column_plan *const column = &plan->columns[i];
        if (column->distance > 0 || column->factor > 0 || is_zigzag_alone(column->prediction) ||
            is_zigzag_alone(column->second))
            return 3;
    }
    return numeric_least_version(plan->layout);
}

uint8_t *numeric_write(uint8_t *to, const uint8_t *bytes, size_t size, uint64_t place,
                       struct piece_plan *plan, struct arena arena)
{
    const struct layout layout = plan->layout;
    const size_t tail = layout_tail(layout, size);
    uint8_t *const ends = to + NUMERIC_HEADER_SIZE;
    memcpy(ends, bytes, layout.head);
    memcpy(ends + layout.head, bytes + size - tail, tail);
    uint8_t *const end = write_columns(ends + layout.head + tail, bytes, size, plan, arena);
    const size_t length = (size_t)(end - to);
    if (length > size + NUMERIC_MAX_GROWTH) { /* the samples misled us */
        plan_make_plain(plan, plan->width);
        return numeric_write(to, bytes, size, place, plan, arena);
    }
    numeric_header_write(to,
                         &(struct numeric_header){version_for(plan), length, size, place, layout});
    return end;
}

uint8_t *numeric_write_bytes(uint8_t *to, const uint8_t *bytes, size_t size, uint64_t place,
                             const struct census *census, struct arena arena)
{
    uint8_t *const string = write_number(to + NUMERIC_HEADER_SIZE, COLUMN_PLAIN, 1);
    uint8_t *const end =
        string_write(string, (struct plane){bytes, size, least_saving(size, 1), census}, arena);
    const struct layout layout = {.element_size = 1, .columns = 1};
    numeric_header_write(to, &(struct numeric_header){numeric_least_version(layout),
                                                      (size_t)(end - to), size, place, layout});
    return end;
}
