#include "table/import/shape.h"

#include "table/import/column_tests.h"
#include "table/import/weight.h"

static bool has_counts(const struct typed_table *table)
{
    return table->reading->kind == TABLE_OF_COUNTS;
}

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
    /* Beside a symbol's number, lengths are the usual thing. JSON quotes codewords, but not those.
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
    const bool is_set_off = is_listed || is_one_of(inner, ":=");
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
                                          : survey_runs(grid, shape->symbol);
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
        survey_place_name(grid, shape->symbol, shape->width - shape->is_word_optional,
                          given || (is_headed && !shape->is_value_guessed));
    return true;
}
