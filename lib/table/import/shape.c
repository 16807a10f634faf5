#include "table/import/shape.h"

#include "table/import/column_tests.h"
#include "table/import/weight.h"

static bool has_counts(const struct typed_table *table)
{
    return table->reading->kind == TABLE_OF_COUNTS;
}

/* Takes the first column that has one of the meanings, which end in COLUMN_UNKNOWN, and is free. */
static size_t take(const struct shape *shape, const struct columns *columns,
                   const enum column *meanings)
{
    for (; *meanings != COLUMN_UNKNOWN; meanings++)
        for (size_t i = 0; i < shape->width; i++)
            if (columns->each[i] == *meanings && i != shape->symbol && i != shape->value &&
                i != shape->word)
                return i;
    return NO_COLUMN;
}

#define ANY_OF(...) ((const enum column[]){__VA_ARGS__, COLUMN_UNKNOWN})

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
    shape->symbol = take(shape, columns,
                         ANY_OF(COLUMN_HEX, COLUMN_OCTAL, COLUMN_BYTE, COLUMN_SYMBOL, COLUMN_CHAR));
    if (has_counts(table)) {
        shape->value = take(shape, columns, ANY_OF(COLUMN_COUNT, COLUMN_SHARE));
        shape->is_share = shape->value != NO_COLUMN && columns->each[shape->value] == COLUMN_SHARE;
    } else {
        shape->value = take(shape, columns, ANY_OF(COLUMN_LENGTH, COLUMN_BITS));
        shape->word = take(shape, columns, ANY_OF(COLUMN_CODEWORD, COLUMN_CODE, COLUMN_BITS));
    }
    if (shape->symbol == NO_COLUMN)
        shape->symbol = take(shape, columns, ANY_OF(COLUMN_CODE, COLUMN_NUMBER));
    if (shape->value == NO_COLUMN && shape->word == NO_COLUMN)
        shape->value = take(shape, columns, ANY_OF(COLUMN_NUMBER));
    if (shape->symbol != NO_COLUMN && columns->each[shape->symbol] <= COLUMN_OCTAL)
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

static bool follow_option(struct typed_table *table, struct error *error)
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

/* A column whose heading is not known is used only for what it would be with none. */
static bool follow_headings(struct typed_table *table, struct error *error)
{
    struct shape *const shape = &table->shape;
    struct columns *const headings = &shape->layout.headings;
    const bool are_few = headings->count < 2;
    /* One word above characters is a title. */
    if (are_few && column_is_spelled(&table->grid, 0) && headings->each[0] > COLUMN_OCTAL)
        *headings = (struct columns){2, {COLUMN_SYMBOL, COLUMN_NUMBER}};
    while (headings->count < 2)
        headings->each[headings->count++] = COLUMN_UNKNOWN;
    take_named_columns(table, headings);
    /* Of two columns, neither is there to be skipped. */
    if (shape->width == 2 &&
        (headings->each[0] == COLUMN_INDEX || headings->each[0] == COLUMN_SKIPPED))
        headings->each[0] = COLUMN_UNKNOWN;
    const size_t unknown = columns_find(headings, COLUMN_UNKNOWN);
    bool is_guess = false;
    if (shape->symbol == NO_COLUMN && unknown < shape->width &&
        column_is_spelled(&table->grid, unknown))
        shape->symbol = unknown;
    if (shape->symbol == NO_COLUMN && unknown == 0) {
        shape->symbol = 0;
        is_guess = true;
    }
    /* Codewords may be left out, and then the lengths must be somewhere. */
    if (shape->value == NO_COLUMN && shape->symbol == 0 && shape->word == 2 &&
        column_holds_codewords(&table->grid, 2) == IMPOSSIBLE &&
        headings->each[1] >= COLUMN_NUMBER) {
        shape->value = 1;
        is_guess = is_guess || headings->each[1] != COLUMN_NUMBER;
    }
    if (!has_value(shape) && shape->symbol == 0 &&
        (headings->each[1] == COLUMN_UNKNOWN || are_few)) {
        shape->value = 1;
        is_guess = true;
    }
    if (shape->symbol == NO_COLUMN || !has_value(shape))
        return refuse_columns(table, shape->layout.heading_line, "the headings name", error);
    if (is_guess)
        warning_note(
            &table->warning, shape->layout.heading_line,
            "a heading is not known, so the first column is read as symbols and the second "
            "as their values; " COLUMNS_ADVICE " settles it");
    shape->digits_are_characters = headings->each[shape->symbol] == COLUMN_CHAR &&
                                   !column_has_long_number(&table->grid, shape->symbol);
    return true;
}

/* The symbol comes first, unless only another column can hold it. */
static void follow_data(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    const struct grid *const grid = &table->grid;
    const bool is_second =
        !table->is_ours && column_is_spelled(grid, 1) && column_is_numeric(grid, 0);
    const bool is_numbered = is_second && column_counts_rows(grid, 0) && column_is_numeric(grid, 2);
    shape->symbol = is_second;
    shape->value = is_numbered ? 2 : !is_second;
    shape->width = 2 + is_numbered;
    if (has_counts(table) && !table->is_ours && columns_may_be_swapped(grid))
        warning_note(&table->warning, grid->rows[0].line,
                     "the first column is read as symbols, but looks like counts; " COLUMNS_ADVICE
                     "=count,symbol or =symbol,count settles it");
}

/* Where only its place, or a vague heading, makes a column the lengths, it may hold codewords. */
static void weigh_codewords(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    const struct grid *const grid = &table->grid;
    const bool next_is_free = !shape->repeats && shape->width == shape->value + 1;
    if (next_is_free && column_has_digits(grid, shape->width)) {
        shape->word = shape->width++;
        return;
    }
    const enum likelihood likelihood = column_holds_codewords(grid, shape->value);
    const bool is_new_form = shape->symbol > 0 || column_has_bare(grid, shape->symbol, false);
    if (likelihood == CERTAIN || (likelihood != IMPOSSIBLE && is_new_form)) {
        shape->word = shape->value;
        shape->value = NO_COLUMN;
    } else if (likelihood == POSSIBLE) {
        warning_note(&table->warning, grid->rows[0].line,
                     "the second column is read as lengths, but looks like codes; " COLUMNS_ADVICE
                     "=symbol,code or =symbol,length settles it");
    }
}

/* Gives each of the pairs that stand side by side a row of its own. */
static void unfold(struct typed_table *table, bool is_bare)
{
    struct shape *const shape = &table->shape;
    struct grid *const grid = &table->grid;
    const size_t count = grid->rows[0].count;
    bool are_numbers = is_bare;
    for (size_t i = 0; i < count; i++)
        are_numbers = are_numbers && is_numeric(grid->rows[0].fields[i].text);
    /* Nothing but a list is that long, even if it cannot be read as pairs. */
    shape->repeats = shape->repeats || (are_numbers && grid->count == 1 && count > 4) ||
                     (shape->width == 2 && rows_hold_pairs(grid, shape->symbol));
    shape->may_be_list = are_numbers && (shape->repeats || count == 1) &&
                         !is_one_of(grid->rows[0].fields[0].separator, ":=");
    if (shape->repeats)
        grid_unfold(grid, shape->width);
    if (shape->may_be_list && column_is_numeric(grid, shape->symbol))
        table->warning = (struct warning){
            "the numbers are read as pairs of a symbol and its value; " LIST_ADVICE,
            grid->rows[0].line};
}

static void settle_digits(struct typed_table *table, bool is_headed)
{
    struct shape *const shape = &table->shape;
    shape->digits_are_characters = shape->digits_are_characters ||
                                   column_has_bare(&table->grid, shape->symbol, !table->is_literal);
    shape->quoted_digits_are_characters =
        table->is_literal &&
        (table->reading->columns
             ? column_has_bare(&table->grid, shape->symbol, true)
             : !is_headed || shape->layout.headings.each[shape->symbol] != COLUMN_BYTE);
}

bool shape_find(struct typed_table *table, struct error *error)
{
    struct shape *const shape = &table->shape;
    const struct columns *const given = table->reading->columns;
    *shape = (struct shape){
        .symbol = NO_COLUMN, .value = NO_COLUMN, .word = NO_COLUMN, .notation = COLUMN_SYMBOL};
    if (!layout_find(&shape->layout, &table->grid, !given && !table->is_ours))
        return fail_memory(error);
    table->warning = shape->layout.warning;
    if (table->grid.count == 0)
        return true;
    const bool is_headed = shape->layout.heading_line > 0;
    if (given ? !follow_option(table, error) : is_headed && !follow_headings(table, error))
        return false;
    if (!given && !is_headed)
        follow_data(table);
    unfold(table, !given && !is_headed && !table->is_ours);
    const bool says_length = given || (is_headed && shape->value != NO_COLUMN &&
                                       shape->layout.headings.each[shape->value] == COLUMN_LENGTH);
    if (!has_counts(table) && shape->word == NO_COLUMN) {
        if (!says_length)
            weigh_codewords(table);
        else if (!shape->repeats && shape->width == shape->value + 1)
            shape->word = shape->width++;
    }
    settle_digits(table, is_headed);
    const bool says_count = given || table->is_ours ||
                            (is_headed && has_counts(table) &&
                             shape->layout.headings.each[shape->value] == COLUMN_COUNT);
    if (has_counts(table) && !says_count && column_is_prefix_code(&table->grid, shape->value))
        warning_note(&table->warning, table->grid.rows[0].line,
                     "the values are read as counts, but look like codewords; huff-table --recode "
                     "reads those, and --columns=symbol,count settles it");
    return true;
}
