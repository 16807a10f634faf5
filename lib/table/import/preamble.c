#include "table/import/preamble.h"

#include <strings.h>

#include "base/utf8.h"
#include "table/import/headings.h"
#include "table/import/weight.h"

enum look { ONE_CHARACTER, IN_CAPITALS, CAPITALIZED, NUMBER_LED, PLAIN };

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static enum look look_of(const char *text)
{
    const size_t size = strlen(text);
    if (size <= 1 || utf8_read(text, size, &(uint32_t){0}) == size)
        return ONE_CHARACTER;
    if (is_digit(*text))
        return NUMBER_LED;
    if (!is_capital(*text))
        return PLAIN;
    return strpbrk(text, "abcdefghijklmnopqrstuvwxyz") ? CAPITALIZED : IN_CAPITALS;
}

static bool has_heading(const struct grid *grid, const struct grid_row *row)
{
    for (size_t i = 0; i < MIN(row->count, COLUMNS_MAX); i++)
        if (is_heading(grid, row->fields[i]))
            return true;
    return false;
}

static bool has_number(const struct grid_row *row)
{
    return !row->is_comment && grid_count_numbers(row) > 0;
}

/* Whether a line starts as one of the first rows of data does. */
static bool starts_like_data(const struct grid *grid, const struct grid_row *row, size_t data)
{
    for (size_t i = data; i < MIN(grid->count, data + MAX_TITLES); i++)
        if (look_of(grid_field(&grid->rows[i], 0).text) == look_of(grid_field(row, 0).text))
            return true;
    return false;
}

/* Whether a row ends in a spoilt number, or in a mark that programs put for a missing one. */
static bool is_spoilt(const struct grid_row *row)
{
    static const char *const marks[] = {"na", "n/a", "#n/a", "nan", "null", "none", "nil", "inf"};
    if (row->count < 2)
        return false;
    const char *const last = row->fields[row->count - 1].text;
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strcasecmp(last, marks[i]) == 0)
            return true;
    return (look_of(last) == ONE_CHARACTER || is_one_of(*last, DIGITS "#?-+.")) &&
           heading_meaning(last) == COLUMN_UNKNOWN;
}

/*
 * Where the rows start. A title may have a number in it, such as a year, so headings are looked for
 * below the first numbers too. But there, and below other headings, they must name the values: a
 * known word is as likely to be the name in a spoilt row.
 */
static size_t first_data(const struct grid *grid)
{
    size_t first = 0;
    bool has_headings = false;
    while (first < grid->count && !has_number(&grid->rows[first]))
        first++;
    for (size_t i = 0; i + 1 < MIN(grid->count, MAX_TITLES); i++) {
        const struct grid_row *const row = &grid->rows[i];
        if (row->is_comment || has_number(row) || row->count < 2 || is_spoilt(row))
            continue;
        struct columns headings;
        headings_read(&headings, grid, row);
        const bool name_both = headings_name_both(&headings);
        if (has_number(row + 1) &&
            (name_both || (!has_headings && columns_have(&headings, MEANS_AMOUNT))))
            return i + 1;
        has_headings = has_headings || name_both;
        first = name_both ? MIN(first, i + 1) : first;
    }
    return first;
}

enum line_kind { TITLE, HEADINGS, ROW };

/*
 * Among words with only blanks between, "Frequency table" is a title, but "Word frequency" is not.
 */
static bool fit_as_headings(struct grid *grid, const struct grid_row *row)
{
    const size_t width = row[1].count;
    struct columns headings;
    headings_read(&headings, grid, row);
    if (grid->splitter.style != ROWS_SPACED)
        return row->count > 1 || width == 1;
    if (row->count == 1 || headings_name_both(&headings))
        return row->count > 1 || width == 1;
    return row->count <= width &&
           (row->count < width || !is_among(headings.each[0], MEANS_AMOUNT) ||
            is_numeric(row[1].fields[0].text));
}

/* What the line is that stands just above the data. */
static enum line_kind classify(struct grid *grid, size_t data, bool may_guess)
{
    const struct grid_row *const row = &grid->rows[data - 1];
    const char *const last = grid_field(row, row->count - 1).text;
    if (is_spoilt(row) && *row->fields[0].text)
        return ROW;
    const bool is_alike = starts_like_data(grid, row, data);
    const bool may_be_name =
        row->count == 1 && row[1].count > 1 && is_alike && look_of(last) == IN_CAPITALS;
    if (has_heading(grid, row) && !may_be_name)
        return fit_as_headings(grid, row) ? HEADINGS : TITLE;
    const bool has_width = row->count > 1 && row->count <= row[1].count;
    const bool is_delimited = grid->splitter.style != ROWS_SPACED;
    if (is_alike && row->count <= row[1].count && look_of(last) != CAPITALIZED &&
        (may_guess || !is_delimited || !has_width))
        return ROW;
    /* Where no option names the columns, unknown headings draw a warning of their own. */
    if (has_width ? is_alike && !may_guess : row[1].line == row->line + 1)
        grid_warn(grid, row->line, "this is taken for %s, but may be a row that lacks its number",
                  has_width ? "headings" : "a title");
    return has_width ? HEADINGS : TITLE;
}

bool preamble_remove(struct grid *grid, bool may_guess)
{
    size_t data = first_data(grid);
    if (data == 0 || data == grid->count)
        return false;
    if (grid->rows[data - 1].is_comment)
        return data == 1;
    const enum line_kind kind = classify(grid, data, may_guess);
    if (kind == ROW)
        return false;
    data -= kind == HEADINGS;
    for (const struct grid_row *row = grid->rows; row < grid->rows + data; row++)
        if (has_number(row) && row->count == grid->rows[data].count &&
            !strchr(row->fields[0].text, ' '))
            grid_warn(grid, row->line, "this is taken for a title, but looks like a row");
    grid_remove(grid, 0, data);
    return kind == HEADINGS;
}
