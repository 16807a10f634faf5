#include "table/import/surroundings.h"

#include <ctype.h>

#include "huffman/symbol.h"
#include "table/import/column_tests.h"
#include "table/import/headings.h"
#include "table/import/notation.h"
#include "table/import/preamble.h"
#include "table/import/splitter_choice.h"
#include "table/import/weight.h"

static bool is_data(const struct grid_row *row)
{
    const struct field first = grid_field(row, 0);
    const struct field second = grid_field(row, 1);
    return !row->is_comment && ((symbol_form(first) != FORM_NONE && is_numeric(second.text)) ||
                                (is_numeric(first.text) && symbol_form(second) != FORM_NONE));
}

/* How many fields at the end of a row pass the test. */
static size_t trailing(const struct grid_row *row, bool (*test)(struct field))
{
    size_t count = 0;
    while (count < row->count && test(row->fields[row->count - 1 - count]))
        count++;
    return count;
}

/* A title or a heading has a word in it. A line with one number and no word may be a spoilt row. */
static bool may_be_row(const struct grid_row *row)
{
    const char *const number = strpbrk(row->text, DIGITS);
    for (const uint8_t *at = (const uint8_t *)row->text; *at; at++)
        if ((isalpha(at[0]) && isalpha(at[1])) || at[0] >= 0xc0)
            return false;
    return !row->is_comment && number && !strpbrk(number + strspn(number, DIGITS "."), DIGITS);
}

static void remove_titles(struct grid *grid, size_t count)
{
    for (size_t i = 0; i < count && !grid->has_names; i++)
        if (may_be_row(&grid->rows[i]))
            grid_warn(grid, grid->rows[i].line, "this is taken for a title, but looks like a row");
    grid_remove(grid, 0, count);
}

static bool heads_values(struct field field)
{
    return symbol_form(field) != FORM_NONE || heading_is_total(field.text);
}

/* Numbers alone could be anything, so it takes a run of them to show that they are symbols. */
static bool ascends(const struct grid_row *row)
{
    uint64_t first = 0, symbol = 0;
    for (size_t i = 0; i < row->count; i++) {
        const uint64_t least = i > 0 ? symbol + 1 : 0;
        if (!whole_number_read(row->fields[i].text, &symbol) || symbol >= SYMBOL_COUNT ||
            symbol < least)
            return false;
        first = i == 0 ? symbol : first;
    }
    return row->count > 3 || (row->count == 3 && symbol == first + 2);
}

/* How many numbers end each row after the top one, if those rows agree and can be told apart. */
static size_t values_below(const struct grid *grid, size_t top)
{
    const size_t rows = grid->count - top - 1;
    const struct grid_row *const below = &grid->rows[top + 1];
    if (rows == 0 || rows >= COLUMNS_MAX)
        return 0;
    const size_t width = trailing(below, field_is_numeric);
    for (size_t i = 1; i < rows; i++)
        if (trailing(below + i, field_is_numeric) != width)
            return 0;
    const bool need_labels = rows > 1 && below->count == width;
    return width < GRID_MAX_ROWS && !need_labels ? width : 0;
}

/*
 * A table lies sideways if one row has the symbols, and the rows below have a value for each. That
 * takes a sign: a label at the start of a row, or symbols that are not mere numbers. Returns how
 * many symbols there are, or 0.
 */
static size_t sideways_width(const struct grid *grid, size_t top, bool may_guess)
{
    const struct grid_row *const symbols = &grid->rows[top], *const values = symbols + 1;
    const size_t width = values_below(grid, top), spelled = trailing(symbols, heads_values);
    if (width < 2 || spelled < width || (spelled > width && symbols->count > width + 1))
        return 0;
    const enum symbol_form first = symbol_form(symbols->fields[0]);
    const enum symbol_form second = symbol_form(symbols->fields[1]);
    if (symbols->count > width) {
        const bool is_label =
            is_heading(grid, symbols->fields[0]) || !trailing(symbols, field_is_numeric);
        return first == FORM_NONE && is_label ? width : 0;
    }
    if (form_is_spelled(first) && form_is_spelled(second) && (width > 2 || first == second))
        return width;
    if (values->count > width)
        return is_heading(grid, values->fields[0]) && symbol_form(values->fields[0]) == FORM_NONE
                   ? width
                   : 0;
    return may_guess && grid->count == 2 && ascends(symbols) ? width : 0;
}

/*
 * The same for names, which can be any words. So they must not be headings, and the rows below must
 * be labelled as values, or be one row of three numbers or more.
 */
static size_t named_sideways_width(const struct grid *grid, size_t top)
{
    const struct grid_row *const names = &grid->rows[top], *const values = names + 1;
    const size_t width = values_below(grid, top);
    if (width < 2 || !grid->is_whole || names->count < width || names->count > width + 1)
        return 0;
    size_t others = 0;
    for (size_t i = names->count - width; i < names->count; i++)
        others += is_heading(grid, names->fields[i]) || is_numeric(names->fields[i].text);
    if (2 * others >= width)
        return 0;
    if (values->count == width)
        return width > 2 && (names->count == width || is_heading(grid, names->fields[0])) ? width
                                                                                          : 0;
    for (const struct grid_row *row = values; row < grid->rows + grid->count; row++)
        if (!is_among(heading_meaning(row->fields[0].text),
                      MEANS_AMOUNT | MEANS_CODE | 1 << COLUMN_BITS | 1 << COLUMN_NUMBER) ||
            symbol_form(row->fields[0]) != FORM_NONE)
            return 0;
    return width;
}

static void read_headings(struct surroundings *around, const struct grid *grid,
                          const struct grid_row *row)
{
    around->heading_line = row->line;
    headings_read(&around->headings, grid, row);
}

static bool turn_upright(struct surroundings *around, struct grid *grid, size_t top, size_t width)
{
    remove_titles(grid, top);
    if (!grid_turn(grid, width))
        return false;
    read_headings(around, grid, &grid->rows[0]);
    enum meaning *const each = around->headings.each;
    each[0] = each[0] == COLUMN_UNKNOWN ? COLUMN_SYMBOL : each[0];
    if (around->headings.count == 2 && !*grid->rows[0].fields[1].text)
        each[1] = COLUMN_NUMBER;
    grid_remove(grid, 0, 1);
    return true;
}

/* How many of a row's fields are known headings, or -1 if it cannot be a row of headings. */
static int known_headings(const struct grid *grid, const struct grid_row *row)
{
    if (row->count > 0 && may_be_row(row))
        return -1;
    int known = 0, symbols = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (is_numeric(row->fields[i].text))
            return -1;
        const bool is_known = is_heading(grid, row->fields[i]);
        known += is_known;
        symbols += !is_known && symbol_form(row->fields[i]) != FORM_NONE;
        if (symbols > 2)
            return -1;
    }
    /* So that no row with a slip in it passes for one. */
    const struct field first = grid_field(row, 0);
    const bool starts_with_symbol = symbol_form(first) != FORM_NONE;
    if (row->is_comment || starts_with_symbol)
        return known >= 2 && (!starts_with_symbol || is_heading(grid, first)) ? known : -1;
    const bool looks_like_data =
        strpbrk(grid_field(row, 1).text, DIGITS) || strchr("'\"" DIGITS, *first.text);
    return known > 0 || !looks_like_data ? known : -1;
}

/*
 * Headings may have blanks in them, and cells below them may be empty, if a mark separates. Says
 * whether one does.
 */
static bool split_like_headings(struct grid *grid, struct grid_row *headings)
{
    const char *const text = headings->text;
    const char *delimiter = "|\t;,";
    while (*delimiter && !strchr(text + 1, *delimiter))
        delimiter++;
    if (!*delimiter)
        return false;
    grid_split_row(grid, headings, *delimiter);
    bool is_aligned = *delimiter == '\t' && strstr(text, "\t\t");
    for (struct grid_row *row = headings + 1; row < grid->rows + grid->count; row++) {
        if (!strchr(row->text, *delimiter))
            continue;
        grid_split_row(grid, row, *delimiter);
        if (is_aligned || (*delimiter == '\t' && row->count > headings->count))
            grid_split_row(grid, row, '\0');
    }
    if (is_aligned)
        grid_split_row(grid, headings, '\0');
    return !is_aligned;
}

static void take_headings(struct surroundings *around, struct grid *grid, size_t at)
{
    struct columns *const headings = &around->headings;
    const bool is_delimited = grid->has_names ? grid->splitter.style == ROWS_DELIMITED
                                              : split_like_headings(grid, &grid->rows[at]);
    const bool is_marked =
        grid->rows[at].is_comment && strcmp(grid->rows[at].fields[0].text, "#") == 0;
    const bool is_first_empty = !*grid_field(&grid->rows[at], 0).text;
    read_headings(around, grid, &grid->rows[at]);
    /* pandas leaves the heading of its index empty. */
    if (is_first_empty && headings->count > 2 && heading_is_name(grid->rows[at].fields[1].text))
        headings->each[0] = COLUMN_SKIPPED;
    remove_titles(grid, at + 1);
    /* A # of its own either heads the rows' numbers, or only makes the line a comment. */
    if (is_marked &&
        !(grid->count > 0 && grid->rows[0].count >= headings->count && column_is_index(grid, 0, 1)))
        memmove(headings->each, headings->each + 1, --headings->count * sizeof *headings->each);
    if (!is_delimited)
        headings_join_words(headings, grid);
    headings_skip_index(headings, grid, is_first_empty);
}

static bool is_all_headings(const struct grid *grid, const struct grid_row *comment)
{
    struct columns trial;
    headings_read(&trial, grid, comment);
    return known_headings(grid, comment) == (int)comment->count && headings_name_both(&trial);
}

/* A comment must be nothing but headings, and words that are not known must be at the top. */
static void find_headings(struct surroundings *around, struct grid *grid, size_t first_data)
{
    for (size_t at = first_data; at-- > 0;) {
        const struct grid_row *const row = &grid->rows[at];
        const int known = known_headings(grid, row);
        const bool is_top = at == 0 || (at == 1 && grid->rows[0].is_comment);
        if (row->is_comment ? is_all_headings(grid, row) : known > 0 || (known == 0 && is_top)) {
            take_headings(around, grid, at);
            return;
        }
    }
}

/* Among bare characters, "# 5" is a row like the others. Of comments, only headings may be left. */
static void settle_comments(struct grid *grid)
{
    bool has_bare = false;
    for (size_t i = 0; i < grid->count; i++)
        has_bare = has_bare ||
                   (is_data(&grid->rows[i]) && symbol_form(grid->rows[i].fields[0]) == FORM_BARE &&
                    !grid->rows[i].fields[0].quoted);
    for (size_t i = grid->count; i-- > 0;) {
        struct grid_row *const row = &grid->rows[i];
        const bool has_count = row->is_comment && strcmp(grid_field(row, 0).text, "#") == 0 &&
                               is_numeric(grid_field(row, 1).text);
        const bool has_no_more = trailing(row, field_is_numeric) + 1 == row->count;
        if (has_count && has_bare && has_no_more)
            row->is_comment = false;
        else if (has_count && (has_bare || has_no_more))
            grid_warn(grid, row->line,
                      "this is taken for a comment; if it is a row, write its symbol as '#'");
        if (row->is_comment && (i > 0 || has_count))
            grid_remove(grid, i, 1);
    }
}

/* Among names, "total" may be a word like any other, so there it is left a row. */
static void find_total(struct surroundings *around, struct grid *grid)
{
    if (grid->has_names || grid->count < 2)
        return;
    const struct grid_row *const last = &grid->rows[grid->count - 1];
    size_t column = 0;
    while (column < last->count && !*last->fields[column].text)
        column++;
    around->has_total = heading_is_total(grid_field(last, column).text);
    if (around->has_total)
        around->total = grid->rows[--grid->count];
}

/* pandas numbers columns that have no names, and ends a series with a line about its type. */
static void remove_pandas_lines(struct grid *grid)
{
    if (grid->count > 1 && is_pandas_footer(&grid->rows[grid->count - 1]))
        grid->count--;
    const struct grid_row *const top = grid->rows;
    const size_t first = grid->count > 1 && !*grid_field(top, 0).text;
    bool are_numbered = grid->count > 1 && top->count > first;
    for (uint64_t i = first, number = 0; are_numbered && i < top->count; i++)
        are_numbered = whole_number_read(top->fields[i].text, &number) && number == i - first;
    const size_t column = top[1].count > top->count - first && top[1].count > 2;
    if (!are_numbered)
        return;
    /* Among words, 0 may well occur once. */
    const struct field symbol = grid_field(top + 1, column);
    const bool is_set_apart = first > 0 || top->text[0] == ' ' || top->text[1] == ',';
    if (grid->has_names ? is_set_apart && !is_numeric(symbol.text)
                        : form_is_spelled(symbol_form(symbol)))
        grid_remove(grid, 0, 1);
}

bool is_pandas_footer(const struct grid_row *row)
{
    const char *const type = strstr(row->text, "dtype: ");
    return type && !is_digit(type[strlen("dtype: ")]);
}

static bool surround_names(struct surroundings *around, struct grid *grid, bool may_guess)
{
    const bool is_list = grid->splitter.style == ROWS_IN_RUNS;
    for (size_t top = 0; !is_list && top < MIN(grid->count, MAX_TITLES); top++) {
        const size_t width = grid->rows[top].is_comment ? 0 : named_sideways_width(grid, top);
        if (width > 0) {
            around->is_turned = true;
            return turn_upright(around, grid, top, width);
        }
        if (!grid->rows[top].is_comment && trailing(&grid->rows[top], field_is_numeric) > 0)
            break;
    }
    if (!grid->is_literal && !is_list)
        splitter_choose(grid);
    remove_pandas_lines(grid);
    if (preamble_remove(grid, may_guess) &&
        (!grid->rows[0].is_comment || is_all_headings(grid, grid->rows)))
        take_headings(around, grid, 0);
    return true;
}

bool surroundings_find(struct surroundings *around, struct grid *grid, bool may_guess)
{
    *around = (struct surroundings){0};
    if (grid->has_headings) {
        read_headings(around, grid, grid->rows);
        grid_remove(grid, 0, 1);
        find_total(around, grid);
        return true;
    }
    if (grid->has_names)
        return surround_names(around, grid, may_guess);
    settle_comments(grid);
    remove_pandas_lines(grid);
    size_t top = 0, width = 0;
    while (top < grid->count &&
           (grid->rows[top].is_comment || !(width = sideways_width(grid, top, may_guess))) &&
           !is_data(&grid->rows[top]))
        top++;
    if (width > 0 && !turn_upright(around, grid, top, width))
        return false;
    if (width == 0)
        find_headings(around, grid, top);
    if (grid->count > 0 && grid->rows[0].is_comment)
        grid_remove(grid, 0, 1);
    find_total(around, grid);
    return true;
}
