#include "table/import/shape.h"

#include "table/import/column_tests.h"
#include "table/import/declared.h"
#include "table/import/weight.h"

/* The symbol comes first, unless it is spelled out after a number, or after two with its byte. */
static void follow_data(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    const struct grid *const grid = &table->grid;
    const bool follows_number = column_is(grid, 0, NUMERIC) || column_is_index(grid, 0, 1);
    const size_t later = column_repeats_symbols(grid, 1, 2) && column_is(grid, 1, NUMERIC) ? 2 : 1;
    /* The count comes after a name, so a number before one can only be the row's. */
    const bool may_be_later =
        !table->is_ours && (!grid->has_names || column_is(grid, later + 1, NUMERIC));
    shape->symbol = may_be_later && follows_number && column_is_spelled(grid, later) ? later : 0;
    shape->value = shape->symbol == 0;
    shape->width = MAX(shape->symbol + 1, 2);
    shape->is_value_guessed = !table->is_ours;
    if (grid->has_names)
        return;
    const char *const top = grid->rows[0].text; /* R prints the counts of 0 and 1 below those */
    if (has_counts(table) && grid->count == 2 && strlen(top) > 3 && consists_of(top, " 01") &&
        strstr(top, "0 ") && strstr(top, " 1"))
        grid_warn(&table->grid, grid->rows[0].line,
                  "this line is read as a row; if it names the symbols, leave it out, and "
                  "use " COLUMNS_ADVICE "=count");
    if (has_counts(table) && !table->is_ours && columns_may_be_swapped(grid))
        grid_warn(&table->grid, grid->rows[0].line,
                  "the first column is read as symbols, but looks like counts; " COLUMNS_ADVICE
                  "=count,symbol or =symbol,count settles it");
}

/*
 * Of the columns of numbers around the symbol, finds the one with the values. It is none that
 * repeats the symbols, numbers the rows or derives from an earlier one, if there is another.
 */
static void choose_values(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    const struct grid *const grid = &table->grid;
    const size_t symbol = shape->symbol;
    size_t chosen = NO_COLUMN, index = NO_COLUMN;
    for (size_t i = shape->value; i < COLUMNS_MAX / 2 && shape->rival == NO_COLUMN; i++) {
        if (i == symbol || column_repeats_symbols(grid, i, symbol))
            continue;
        if (i > symbol && !column_is(grid, i, NUMERIC))
            break;
        const size_t earlier = chosen != NO_COLUMN ? chosen : index;
        if (column_is_index(grid, i, chosen == NO_COLUMN ? symbol : i) &&
            (i < symbol || has_counts(table)))
            index = index > symbol ? MIN(index, i) : i;
        else if (earlier != NO_COLUMN && column_derives_from(grid, i, earlier, symbol))
            continue;
        else if (chosen == NO_COLUMN)
            chosen = i;
        else if (has_counts(table))
            shape->rival = i;
    }
    shape->value = chosen != NO_COLUMN ? chosen : index != NO_COLUMN ? index : shape->value;
    shape->width = MAX(shape->width, shape->value + 1);
}

/* Where only its place, or a vague heading, makes a column the lengths, it may hold codewords. */
static void weigh_codewords(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    const struct grid *const grid = &table->grid;
    const bool next_is_free = !shape->repeats && shape->width == shape->value + 1;
    if (next_is_free && column_count(grid, shape->width, DIGIT_LED)) {
        shape->word = shape->width++;
        return;
    }
    const enum likelihood likelihood = column_holds_codewords(grid, shape->value);
    /*
     * Beside a symbol's number, the values are usually lengths. In JSON, codewords are in quotes
     * and lengths are not.
     */
    const bool expects_codewords = grid->has_names || shape->symbol > 0 ||
                                   column_has_bare(grid, shape->symbol, false) ||
                                   (grid->is_literal && column_is(grid, shape->value, IN_QUOTES));
    if (likelihood == CERTAIN || (likelihood != IMPOSSIBLE && expects_codewords)) {
        shape->word = shape->value;
        shape->value = NO_COLUMN;
    } else if (likelihood == POSSIBLE) {
        grid_warn(&table->grid, grid->rows[0].line,
                  "the second column is read as lengths, but looks like codes; " COLUMNS_ADVICE
                  "=symbol,code or =symbol,length settles it");
    }
}

/* In "a 5, the 7", what follows the first pair is no label, though it is none of the 259. */
static bool goes_on_with_names(const struct typed_table *table)
{
    const struct grid *const grid = &table->grid;
    const struct grid_row *const first = grid->rows;
    const struct field name = grid_field(first, 2);
    if (table->is_ours || table->shape.symbol > 0 || first->count < 4 || *name.text == '#')
        return false;
    /* A label, as in "a 5, rank 1", is the same in each row. */
    const struct field next = grid->count > 1 ? grid_field(first + 1, 2) : grid_field(first, 6);
    if (strcmp(name.text, next.text) == 0)
        return false;
    const char inner = first->fields[0].separator, outer = first->fields[1].separator;
    const bool is_listed = is_one_of(outer, ",;") && outer != inner;
    const bool is_set_off = is_listed || (is_one_of(inner, ":=") && outer != inner);
    const bool are_pairs = first->count % 2 == 0 && rows_hold_named_pairs(grid, 0);
    if (grid->count > 1)
        return are_pairs && is_set_off && !is_numeric(name.text);
    /* A table seldom has only one row, so less will do, and one of the pairs may be spoilt. */
    if (are_pairs)
        return is_set_off || (inner == ' ' && !is_numeric(first->fields[0].text));
    return is_listed && !is_numeric(name.text) &&
           (grid_count_numbers(first) > 1 || (name.separator == inner && inner != ' '));
}

static void unfold_names(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    struct grid *const grid = &table->grid;
    const bool is_plain_pair =
        shape->width == 2 && (shape->symbol == 0 || !shape->is_value_guessed);
    if (shape->around.is_turned)
        return;
    /* Our own rows quote nothing. */
    grid->splitter.takes_quotes = grid->splitter.takes_quotes && !table->is_ours;
    if (!shape->repeats && is_plain_pair && !table->is_ours)
        shape->repeats = grid->is_literal ? rows_hold_named_pairs(grid, shape->symbol)
                                          : splitter_for_runs(grid, shape->symbol);
    if (!shape->repeats)
        return;
    grid->splitter =
        (struct splitter){.style = ROWS_IN_RUNS, .takes_quotes = true, .run_width = shape->width};
    grid_unfold(grid, shape->width);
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
    shape->repeats =
        shape->repeats || (are_numbers && grid->count == 1 && count > 4) ||
        (shape->width == 2 && (rows_hold_pairs(grid, shape->symbol) || goes_on_with_names(table)));
    shape->may_be_list = are_numbers && (shape->repeats || count == 1) &&
                         !is_one_of(grid->rows[0].fields[0].separator, ":=");
    if (shape->repeats)
        grid_unfold(grid, shape->width);
    if (shape->may_be_list && column_is(grid, shape->symbol, NUMERIC)) {
        grid->warning.text[0] = '\0';
        grid_warn(grid, grid->rows[0].line,
                  "the numbers are read as pairs of a symbol and its value; " LIST_ADVICE);
    }
}

/* JSON quotes every key, so beside "97", "9" is a number. Beside "a" it is a character. */
static bool has_quoted_numbers(const struct grid *grid, size_t column)
{
    return column_count(grid, column, LONG_NUMBER) && column_is(grid, column, IN_QUOTES) &&
           column_is(grid, column, NUMERIC);
}

static void settle_digits(struct typed_table *table, bool is_headed)
{
    struct shape *const shape = &table->shape;
    const struct grid *const grid = &table->grid;
    const bool says_number = is_headed && shape->symbol < shape->around.headings.count &&
                             shape->around.headings.each[shape->symbol] == COLUMN_BYTE;
    shape->digits_are_characters =
        shape->digits_are_characters || column_has_bare(grid, shape->symbol, !grid->is_literal);
    if (grid->is_literal && table->reading->columns)
        shape->quoted_digits_are_characters = column_has_bare(grid, shape->symbol, true);
    else if (grid->is_literal)
        shape->quoted_digits_are_characters =
            !says_number && !has_quoted_numbers(grid, shape->symbol);
    shape->is_from_od = !says_number && !is_among(shape->notation, MEANS_DIGITS) &&
                        column_is_from_od(grid, shape->symbol, grid->splitter.aligned_width == 4);
}

/* A line of uniq -c has no surroundings, and its columns are known. */
static void follow_padding(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    struct grid *const grid = &table->grid;
    const struct columns *const given = table->reading->columns;
    shape->value = 0;
    shape->symbol = 1;
    shape->width = 2;
    shape->notation = given ? given->each[1] : COLUMN_SYMBOL;
    grid_remove_comments(grid);
    if (grid->has_names)
        return;
    settle_digits(table, false);
    if (!given && grid->splitter.aligned_width != 4 && column_may_be_hex(grid, 1))
        grid_warn(grid, grid->rows[0].line, "the symbols are read as decimal numbers, " HEX_ADVICE);
    if (!given && grid->splitter.aligned_width == 4 && column_is(grid, 1, DIGIT_LED) &&
        !column_count(grid, 1, LONG_NUMBER))
        grid_warn(
            grid, grid->rows[0].line,
            "the digits are read as numbers, but could be characters from od -c; " COLUMNS_ADVICE
            "=count,char reads them so");
}

static void weigh_values(struct typed_table *table)
{
    struct shape *const shape = &table->shape;
    const bool is_given = table->reading->columns;
    const bool is_headed =
        shape->around.heading_line > 0 && shape->value < shape->around.headings.count;
    const enum meaning heading =
        is_headed ? shape->around.headings.each[shape->value] : COLUMN_UNKNOWN;
    if (has_counts(table)) {
        const bool says_count = is_given || table->is_ours || heading == COLUMN_COUNT;
        if (!says_count && column_is_prefix_code(&table->grid, shape->value))
            grid_warn(&table->grid, table->grid.rows[0].line,
                      "the values are read as counts, but look like codewords; huff-table --recode "
                      "reads those, and --columns=%s,count settles it",
                      table->grid.has_names ? "name" : "symbol");
    } else if (shape->word == NO_COLUMN && !is_given && heading != COLUMN_LENGTH) {
        weigh_codewords(table);
    } else if (shape->word == NO_COLUMN && !shape->repeats && shape->width == shape->value + 1) {
        shape->word = shape->width++;
        shape->is_word_optional = true;
    }
}

bool shape_find(struct typed_table *table, struct error *error)
{
    struct shape *const shape = &table->shape;
    const struct columns *const given = table->reading->columns;
    *shape = (struct shape){.symbol = NO_COLUMN,
                            .value = NO_COLUMN,
                            .word = NO_COLUMN,
                            .rival = NO_COLUMN,
                            .notation = COLUMN_SYMBOL};
    struct grid *const grid = &table->grid;
    if (grid->splitter.style == ROWS_PADDED) {
        follow_padding(table);
        return true;
    }
    if (!surroundings_find(&shape->around, &table->grid, !given && !table->is_ours))
        return fail_memory(error);
    if (grid->has_names)
        grid_remove_comments(grid);
    if (grid->count == 0)
        return true;
    const bool is_headed = shape->around.heading_line > 0;
    if (given ? !follow_option(table, error) : is_headed && !follow_headings(table, error))
        return false;
    if (!given && !is_headed)
        follow_data(table);
    if (grid->has_names)
        unfold_names(table);
    else
        unfold(table, !given && !is_headed && !table->is_ours);
    if (shape->is_value_guessed && !shape->repeats && !shape->may_be_list)
        choose_values(table);
    weigh_values(table);
    if (!grid->has_names)
        settle_digits(table, is_headed);
    else if (!shape->repeats)
        splitter_place_name(grid, shape->symbol, shape->width - shape->is_word_optional,
                            given || (is_headed && !shape->is_value_guessed));
    return true;
}
