/* Each function here takes dense elements, and returns the end of what it has written. */
#include "numeric/write/piece.h"

#include "codec/bits/word.h"
#include "codec/kernels/crc32c.h"
#include "numeric/kernels/decimals.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/planes.h"
#include "numeric/write/dictionary.h"
#include "numeric/write/string.h"

static uint8_t *write_number(uint8_t *to, uint64_t number, unsigned size)
{
    number_store(to, number, size);
    return to + size;
}

/* A stored plane is several times as quick to write and to read, which is worth this much. */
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
    return write_planes(to, room, count, size, MAP_ZIGZAG, arena);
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

/* NULL if the dictionary turns out too large, or no better than the rest of the plan. */
static uint8_t *write_dictionary(uint8_t *to, const uint8_t *elements, size_t count, unsigned size,
                                 const struct column_plan *plan, struct arena arena)
{
    struct dictionary dictionary;
    if (!dictionary_build(&dictionary, elements, count, size, &arena))
        return NULL;
    const size_t entries = dictionary.entry_count;
    const unsigned index_size = dictionary_index_size(entries);
    const uint8_t *const start = to;
    to = write_number(to, COLUMN_DICTIONARY, 1);
    to = write_number(to, entries - 1, 2);
    to = write_predicted(
        to, dictionary.entries, dictionary.entries, entries, size,
        prediction_choose(dictionary.entries, dense_column(entries, size), (struct lags){1, 0}),
        arena);
    const struct prediction prediction =
        prediction_choose(dictionary.indexes, dense_column(count, index_size), plan->lags);
    if (prediction.cost + cost_of_bytes((size_t)(to - start), count) >= plan->cost_to_beat)
        return NULL;
    return write_predicted(to, dictionary.indexes, dictionary.indexes, count, index_size,
                           prediction, arena);
}

static uint8_t *write_column(uint8_t *to, const uint8_t *bytes, struct column column,
                             struct column_plan *plan, struct arena arena)
{
    const size_t count = column.count;
    const unsigned size = column.size;
    const uint8_t *elements = bytes + column.start;
    struct arena rest = arena;
    uint8_t *const room = arena_take(&rest, count * size);
    if (!column_is_dense(column)) {
        elements_copy(room, dense_column(count, size), bytes, column);
        elements = room;
        arena = rest;
    }
    uint8_t *end =
        plan->has_dictionary ? write_dictionary(to, elements, count, size, plan, arena) : NULL;
    plan->has_dictionary = end;
    if (!end && plan->has_decimals)
        end = write_decimals(to, elements, count, size, plan, arena);
    else if (!end)
        end = write_predicted(to, elements, room, count, size, plan->prediction,
                              plan->prediction.kind == COLUMN_DIFFERENCES ? rest : arena);
    if ((size_t)(end - to) <= 1 + (1 + count) * size)
        return end;
    /* The sample misled us, or the column is too short to repay its parameters. */
    *plan = (struct column_plan){0};
    return write_column(to, bytes, column, plan, (struct arena){room, arena.end});
}

static uint8_t *finish_piece(uint8_t *start, uint8_t *end, size_t size, uint64_t place,
                             struct layout layout)
{
    numeric_header_write(start, &(struct numeric_header){NUMERIC_VERSION, (size_t)(end - start),
                                                         size, place, layout});
    return end;
}

uint8_t *numeric_write(uint8_t *to, const uint8_t *bytes, size_t size, uint64_t place,
                       struct piece_plan *plan, struct arena arena)
{
    const struct layout layout = plan->layout;
    const size_t tail = layout_tail(layout, size);
    uint8_t *end = to + NUMERIC_HEADER_SIZE;
    memcpy(end, bytes, layout.head);
    memcpy(end + layout.head, bytes + size - tail, tail);
    end += layout.head + tail;
    for (unsigned i = 0; i < layout.columns; i++)
        end = write_column(end, bytes, layout_column(layout, size, i), &plan->columns[i], arena);
    return finish_piece(to, end, size, place, layout);
}

uint8_t *numeric_write_bytes(uint8_t *to, const uint8_t *bytes, size_t size, uint64_t place,
                             const struct census *census, struct arena arena)
{
    uint8_t *const string = write_number(to + NUMERIC_HEADER_SIZE, COLUMN_PLAIN, 1);
    uint8_t *const end =
        string_write(string, (struct plane){bytes, size, least_saving(size, 1), census}, arena);
    return finish_piece(to, end, size, place, (struct layout){.element_size = 1, .columns = 1});
}
