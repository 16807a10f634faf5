#include "table/import/column_tests.h"

#include "base/compiler.h"
#include "base/decimal.h"
#include "huffman/canonical.h"
#include "table/import/notation.h"
#include "table/import/weight.h"

static size_t count_rows(const struct grid *grid, size_t column, bool (*test)(struct field))
{
    size_t count = 0;
    for (size_t i = 0; i < grid->count; i++)
        count += test(grid_field(&grid->rows[i], column));
    return count;
}

static bool is_spelled(struct field field)
{
    return symbol_form(field) > FORM_NUMBER;
}

static bool is_symbol(struct field field)
{
    return symbol_form(field) != FORM_NONE;
}

static bool is_bare(struct field field)
{
    return symbol_form(field) == FORM_BARE && *field.text != ' ';
}

static bool is_space(struct field field)
{
    return strcmp(field.text, " ") == 0;
}

static bool is_unquoted_bare(struct field field)
{
    return is_bare(field) && !field.quoted;
}

static bool starts_with_digit(struct field field)
{
    return is_digit(*field.text);
}

static bool is_long_number(struct field field)
{
    return is_digit(*field.text) && field.text[1];
}

bool column_is_numeric(const struct grid *grid, size_t column)
{
    return count_rows(grid, column, field_is_numeric) == grid->count;
}

bool column_is_spelled(const struct grid *grid, size_t column)
{
    /* A letter among counts is a slip. */
    return count_rows(grid, column, is_symbol) == grid->count &&
                   !column_has_long_number(grid, column)
               ? count_rows(grid, column, is_spelled) > (grid->count > 1)
               : count_rows(grid, column, is_spelled) == grid->count;
}

bool column_has_bare(const struct grid *grid, size_t column, bool or_quoted)
{
    /* Among numbers, a space is more likely an empty cell. */
    return count_rows(grid, column, or_quoted ? is_bare : is_unquoted_bare) > 0 ||
           (count_rows(grid, column, is_space) > 0 && !column_has_long_number(grid, column));
}

bool column_has_digits(const struct grid *grid, size_t column)
{
    return count_rows(grid, column, starts_with_digit) > 0;
}

bool column_has_long_number(const struct grid *grid, size_t column)
{
    return count_rows(grid, column, is_long_number) > 0;
}

/* UINT64_MAX if it is none. */
static uint64_t number_at(const struct grid *grid, size_t row, size_t column)
{
    uint64_t number = 0;
    return whole_number_read(grid_field(&grid->rows[row], column).text, &number) ? number
                                                                                 : UINT64_MAX;
}

bool column_counts_rows(const struct grid *grid, size_t column)
{
    const uint64_t first = number_at(grid, 0, column);
    for (size_t i = 1; i < grid->count; i++)
        if (number_at(grid, i, column) != first + i)
            return false;
    return first <= 1;
}

bool columns_can_be_swapped(const struct grid *grid)
{
    bool seen[SYMBOL_COUNT] = {false};
    for (size_t i = 0; i < grid->count; i++) {
        const uint64_t symbol = number_at(grid, i, 1);
        if (grid->rows[i].count != 2 || number_at(grid, i, 0) == UINT64_MAX ||
            symbol >= SYMBOL_COUNT || seen[symbol])
            return false;
        seen[symbol] = true;
    }
    return true;
}

/* What a column of numbers has in common with the symbols of a text. */
struct likeness {
    bool ascends, is_text;
};

static struct likeness likeness_of(const struct grid *grid, size_t column)
{
    struct likeness likeness = {true, true};
    for (size_t i = 0; i < grid->count; i++) {
        const uint64_t number = number_at(grid, i, column);
        likeness.ascends = likeness.ascends && (i == 0 || number > number_at(grid, i - 1, column));
        likeness.is_text = likeness.is_text &&
                           (number >= ' ' || number == '\t' || number == '\n' || number == '\r');
    }
    return likeness;
}

/* uniq -c pads each count on the left to seven places, or on some systems to four. */
static bool is_from_uniq(const struct grid *grid)
{
    for (size_t i = 0; i < grid->count; i++) {
        const char *const text = grid->rows[i].text;
        const size_t end = strspn(text, " ") + strlen(grid->rows[i].fields[0].text);
        if (*text != ' ' || (end != 7 && end != 4) || strlen(text) <= end || text[end] != ' ')
            return false;
    }
    return true;
}

bool columns_may_be_swapped(const struct grid *grid)
{
    if (!columns_can_be_swapped(grid))
        return false;
    const struct likeness first = likeness_of(grid, 0);
    const struct likeness second = likeness_of(grid, 1);
    if (first.is_text && !second.is_text)
        return is_from_uniq(grid) && second.ascends && !first.ascends;
    return is_from_uniq(grid) || (!first.ascends && ((second.is_text && !first.is_text) ||
                                                     (second.ascends && grid->count > 2)));
}

bool third_column_is_percentage(const struct grid *grid)
{
    enum { LARGEST = INT32_MAX };
    uint64_t sum = 0;
    for (size_t i = 0; i < grid->count; i++)
        sum += MIN(number_at(grid, i, 1), LARGEST);
    for (size_t i = 0; sum > 0 && i < grid->count; i++)
        if (number_at(grid, i, 2) - 100 * MIN(number_at(grid, i, 1), LARGEST) / sum > 1)
            return false;
    return sum > 0;
}

bool rows_hold_pairs(const struct grid *grid, size_t symbol_place)
{
    bool seen[SYMBOL_COUNT] = {false};
    bool has_more = false, any_spelled = false, repeats = false, by_rows = true, by_columns = true;
    uint64_t latest = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const struct grid_row *const row = &grid->rows[i];
        for (size_t at = 0; at < row->count; at += 2) {
            uint64_t symbol = 0;
            const enum symbol_form form =
                symbol_read(grid_field(row, at + symbol_place), COLUMN_SYMBOL, &symbol);
            if (form == FORM_NONE || symbol >= SYMBOL_COUNT ||
                !is_numeric(grid_field(row, at + !symbol_place).text))
                return false;
            has_more = has_more || at > 0;
            any_spelled = any_spelled || (at > 0 && form > FORM_NUMBER && symbol != latest);
            repeats = repeats || seen[symbol];
            by_rows = by_rows && symbol >= latest;
            by_columns = by_columns && (at == 0 || symbol > latest) &&
                         (i == 0 || symbol > number_at(grid, i - 1, at + symbol_place));
            seen[latest = symbol] = true;
        }
    }
    return has_more && (any_spelled || grid->count == 1 || (!repeats && (by_rows || by_columns)));
}

bool column_is_prefix_code(const struct grid *grid, size_t column)
{
    for (size_t i = 0; i < grid->count; i++) {
        const char *const word = grid_field(&grid->rows[i], column).text;
        for (size_t j = 0; j < grid->count; j++)
            if (!consists_of(word, "01") ||
                (j != i && !strncmp(word, grid_field(&grid->rows[j], column).text, strlen(word))))
                return false;
    }
    return grid->count > 1;
}

enum likelihood column_holds_codewords(const struct grid *grid, size_t column)
{
    uint16_t lengths[SYMBOL_COUNT] = {0};
    bool has_leading_zero = false, are_distinct = true;
    for (size_t i = 0; i < grid->count; i++) {
        const char *const text = grid_field(&grid->rows[i], column).text;
        if (i == SYMBOL_COUNT || !consists_of(text, "01") || strlen(text) > CODE_MAX_LENGTH)
            return IMPOSSIBLE;
        lengths[i] = (uint16_t)strlen(text);
        has_leading_zero = has_leading_zero || (text[0] == '0' && text[1]);
        for (size_t j = 0; j < i; j++)
            are_distinct =
                are_distinct && strcmp(text, grid_field(&grid->rows[j], column).text) != 0;
    }
    struct code code;
    code_from_lengths(&code, lengths);
    if (has_leading_zero || code.longest > 3 ||
        (are_distinct && code.longest > 1 && code_fit(&code) == CODE_COMPLETE))
        return CERTAIN;
    if (!are_distinct)
        return code.longest > 1 ? UNLIKELY : IMPOSSIBLE;
    return grid->count > 1 ? POSSIBLE : UNLIKELY;
}
