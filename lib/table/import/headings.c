#include "table/import/headings.h"

#include "table/import/column_tests.h"
#include "table/import/weight.h"

bool is_heading(const struct grid *grid, struct field field)
{
    return heading_meaning(field.text) != COLUMN_UNKNOWN ||
           (grid->has_names && heading_is_name(field.text));
}

void headings_read(struct columns *headings, const struct grid *grid, const struct grid_row *row)
{
    headings->count = MIN(row->count, COLUMNS_MAX);
    for (size_t i = 0; i < headings->count; i++)
        headings->each[i] = heading_meaning(row->fields[i].text);
    if (!grid->has_names || columns_have(headings, 1 << COLUMN_SYMBOL | 1 << COLUMN_CHAR))
        return;
    /* "Word count" heads counts, and a second such heading is needed only in a second group. */
    const char *name = NULL;
    for (size_t i = 0; i < headings->count; i++) {
        const char *const text = row->fields[i].text;
        if (heading_is_name(text) && !is_among(headings->each[i], MEANS_AMOUNT) &&
            (!name || strcmp(name, text) == 0)) {
            headings->each[i] = COLUMN_NAME;
            name = text;
        }
    }
}

bool headings_name_both(const struct columns *headings)
{
    bool has_symbol = false, has_value = false;
    for (size_t i = 0; i < headings->count; i++) {
        const enum meaning meaning = headings->each[i];
        const bool is_symbol =
            is_among(meaning, MEANS_SYMBOL) || (meaning == COLUMN_CODE && i == 0);
        has_value = has_value || (is_symbol ? has_symbol : !is_among(meaning, MEANS_NOTHING));
        has_symbol = has_symbol || is_symbol;
    }
    return has_symbol && has_value;
}

bool headings_fit_data(const struct columns *headings, const struct grid *grid)
{
    for (size_t i = 0; grid->count > 0 && i < headings->count; i++) {
        const enum meaning meaning = headings->each[i];
        const char *const text = grid_field(grid->rows, i).text;
        /* After "value", a percentage is more likely a label than the count. */
        const bool is_label = i > 0 && headings->each[i - 1] == COLUMN_NUMBER && strchr(text, '%');
        if (is_among(meaning, MEANS_AMOUNT) && (!is_numeric(text) || is_label))
            return false;
        if ((meaning == COLUMN_CODEWORD ||
             (meaning == COLUMN_CODE && i > 0 && i + 1 == headings->count)) &&
            column_holds_codewords(grid, i) == IMPOSSIBLE)
            return false;
    }
    return true;
}

/* "Char code" and "Huffman code" are one heading, but "Length Code" is two. */
static bool may_be_one_heading(enum meaning first, enum meaning second)
{
    return !is_among(second, MEANS_CODE) ||
           is_among(first, MEANS_CODE | (MEANS_SYMBOL & ~MEANS_DIGITS));
}

void headings_join_words(struct columns *headings, const struct grid *grid)
{
    size_t width = 0;
    for (size_t i = 0; i < grid->count; i++)
        width = MAX(width, grid->rows[i].count);
    struct columns fewer = *headings;
    for (size_t i = fewer.count; i-- > 0;) {
        if (fewer.count <= width && headings_fit_data(&fewer, grid)) {
            *headings = fewer;
            return;
        }
        if (i == 0 || !may_be_one_heading(fewer.each[i - 1], fewer.each[i]))
            continue;
        struct columns joined = fewer;
        joined.each[i - 1] = heading_stronger(joined.each[i - 1], joined.each[i]);
        memmove(joined.each + i, joined.each + i + 1, (--joined.count - i) * sizeof *joined.each);
        if (headings_name_both(&joined))
            fewer = joined;
    }
}

void headings_skip_index(struct columns *headings, const struct grid *grid, bool is_empty)
{
    if (grid->count < 2 || headings->count == COLUMNS_MAX || !column_is(grid, 0, NUMERIC))
        return;
    const bool numbers_rows = column_is_index(grid, 0, 1);
    if (is_empty && numbers_rows && headings->count > 2 && headings->each[1] == COLUMN_UNKNOWN)
        headings->each[0] = COLUMN_SKIPPED;
    for (size_t i = 0; i < grid->count; i++)
        if (grid->rows[i].count != headings->count + 1)
            return;
    struct columns shifted = {headings->count + 1, {COLUMN_SKIPPED}};
    memcpy(shifted.each + 1, headings->each, headings->count * sizeof *headings->each);
    if (column_is(grid, headings->count, NUMERIC) && headings_fit_data(&shifted, grid) &&
        (numbers_rows || !headings_fit_data(headings, grid)))
        *headings = shifted;
}
