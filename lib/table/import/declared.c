#include "table/import/declared.h"

#include "table/import/column_tests.h"

/* Takes the first column that has one of the meanings, which end in COLUMN_UNKNOWN, and is free. */
static size_t take(const struct shape *shape, const struct columns *columns,
                   const enum meaning *meanings)
{
    for (; *meanings != COLUMN_UNKNOWN; meanings++)
        for (size_t i = 0; i < shape->width; i++)
            if (columns->each[i] == *meanings && i != shape->symbol && i != shape->value &&
                i != shape->word)
                return i;
    return NO_COLUMN;
}

#define ANY_OF(...) ((const enum meaning[]){__VA_ARGS__, COLUMN_UNKNOWN})

/* "Char Count Char Count" is two groups side by side. */
static size_t group_width(const struct columns *columns)
{
    for (size_t width = 2; 2 * width <= columns->count; width++)
        if (columns->each[0] != COLUMN_UNKNOWN && columns->count % width == 0 &&
            memcmp(columns->each, columns->each + width,
                   (columns->count - width) * sizeof *columns->each) == 0)
            return width;
    return columns->count;
}

static void take_named_columns(struct typed_table *table, const struct columns *columns)
{
    struct shape *const shape = &table->shape;
    shape->width = group_width(columns);
    shape->repeats = shape->width < columns->count;
    if (table->grid.has_names)
        shape->symbol = take(shape, columns, ANY_OF(COLUMN_NAME, COLUMN_SYMBOL, COLUMN_CHAR));
    if (shape->symbol == NO_COLUMN)
        shape->symbol =
            take(shape, columns,
                 ANY_OF(COLUMN_HEX, COLUMN_OCTAL, COLUMN_BYTE, COLUMN_SYMBOL, COLUMN_CHAR));
    if (has_counts(table)) {
        shape->value = take(shape, columns, ANY_OF(COLUMN_COUNT, COLUMN_SHARE));
        shape->is_share = shape->value != NO_COLUMN && columns->each[shape->value] == COLUMN_SHARE;
    } else {
        shape->value = take(shape, columns, ANY_OF(COLUMN_LENGTH, COLUMN_BITS));
        shape->word = take(shape, columns, ANY_OF(COLUMN_CODEWORD, COLUMN_CODE, COLUMN_BITS));
    }
    for (size_t i = 0; shape->symbol == NO_COLUMN && i < shape->width; i++)
        if (columns->each[i] == COLUMN_UNKNOWN && column_is_spelled(&table->grid, i))
            shape->symbol = i;
    if (shape->symbol == NO_COLUMN)
        shape->symbol = take(shape, columns, ANY_OF(COLUMN_CODE, COLUMN_NUMBER));
    if (shape->value == NO_COLUMN && shape->word == NO_COLUMN)
        shape->value = take(shape, columns, ANY_OF(COLUMN_NUMBER));
    if (shape->symbol != NO_COLUMN && is_among(columns->each[shape->symbol], MEANS_DIGITS))
        shape->notation = columns->each[shape->symbol];
}

static bool refuse_columns(const struct typed_table *table, uint64_t line, const char *source,
                           struct error *error)
{
    const char *const lacking = table->shape.symbol == NO_COLUMN ? "symbols"
                                : has_counts(table)              ? "counts"
                                                                 : "lengths or codes";
    return fail_at(table->lines, line, error,
                   "%s no column of %s; " COLUMNS_ADVICE " says which is which%s", source, lacking,
                   has_counts(table) ? ", and --recode reads code tables" : "");
}

static bool has_value(const struct shape *shape)
{
    return shape->value != NO_COLUMN || shape->word != NO_COLUMN;
}

bool follow_option(struct typed_table *table, struct error *error)
{
    struct shape *const shape = &table->shape;
    take_named_columns(table, table->reading->columns);
    shape->repeats = shape->repeats || shape->width == 1;
    if (shape->width == 1 && has_value(shape))
        return true;
    if (shape->symbol == NO_COLUMN || !has_value(shape))
        return refuse_columns(table, table->grid.rows[0].line, "--columns names", error);
    shape->notation = table->reading->columns->each[shape->symbol];
    return true;
}

bool follow_headings(struct typed_table *table, struct error *error)
{
    struct shape *const shape = &table->shape;
    struct columns *const headings = &shape->around.headings;
    const bool are_few = headings->count < 2;
    /* Three unknown words above one row of numbers are names, in a table that lies sideways. */
    if (headings->count > 2 && !columns_have(headings, ~(1U << COLUMN_UNKNOWN)) &&
        table->grid.count == 1 && !table->is_ours && column_is(&table->grid, 0, NUMERIC))
        return refuse_columns(table, shape->around.heading_line, "the headings name", error);
    /* One word above characters is a title. */
    if (are_few && column_is_spelled(&table->grid, 0) &&
        !is_among(headings->each[0], MEANS_DIGITS | 1 << COLUMN_SKIPPED))
        *headings = (struct columns){2, {COLUMN_SYMBOL, COLUMN_NUMBER}};
    while (headings->count < 2)
        headings->each[headings->count++] = COLUMN_UNKNOWN;
    /* Of two columns, neither is there to be skipped. */
    if (group_width(headings) == 2 && is_among(headings->each[0], MEANS_NOTHING))
        headings->each[0] = COLUMN_UNKNOWN;
    take_named_columns(table, headings);
    const size_t first = headings->each[0] == COLUMN_SKIPPED;
    bool is_guess = shape->symbol == NO_COLUMN && headings->each[first] == COLUMN_UNKNOWN;
    if (is_guess)
        shape->symbol = first;
    /* Any word may head a column of names, so it is enough to know the other column. */
    if (table->grid.has_names && has_value(shape) && shape->width == first + 2 &&
        (is_guess || shape->symbol == NO_COLUMN)) {
        shape->symbol = first + (shape->value == first || shape->word == first);
        is_guess = false;
    }
    /* Codewords may be left out, and then the lengths must be somewhere. */
    if (shape->value == NO_COLUMN && shape->symbol == 0 && shape->word == 2 &&
        column_holds_codewords(&table->grid, 2) == IMPOSSIBLE &&
        is_among(headings->each[1], MEANS_ANYTHING | 1 << COLUMN_INDEX)) {
        shape->value = 1;
        is_guess = is_guess || headings->each[1] != COLUMN_NUMBER;
    }
    if (!has_value(shape) && shape->symbol == first &&
        (headings->each[first + 1] == COLUMN_UNKNOWN || are_few)) {
        shape->value = first + 1;
        shape->is_value_guessed = is_guess = true;
    }
    if (shape->symbol == NO_COLUMN || !has_value(shape))
        return refuse_columns(table, shape->around.heading_line, "the headings name", error);
    if (is_guess)
        grid_warn(&table->grid, shape->around.heading_line,
                  "a heading is not known, so the first column is read as symbols and the second "
                  "as their values; " COLUMNS_ADVICE " settles it");
    shape->digits_are_characters = headings->each[shape->symbol] == COLUMN_CHAR &&
                                   !column_count(&table->grid, shape->symbol, LONG_NUMBER);
    return true;
}
