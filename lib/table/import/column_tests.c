#include "table/import/column_tests.h"

#include <stdlib.h>

#include "huffman/canonical.h"
#include "table/import/notation.h"
#include "table/import/weight.h"

size_t column_count(const struct grid *grid, size_t column, enum trait trait)
{
    size_t count = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const struct field field = grid_field(&grid->rows[i], column);
        const enum symbol_form form = symbol_form(field);
        const bool traits[] = {
            [NUMERIC] = is_numeric(field.text),
            [DIGIT_LED] = is_digit(*field.text),
            [LONG_NUMBER] = is_digit(*field.text) && field.text[1],
            [SYMBOLIC] = form != FORM_NONE,
            [SPELLED] = form_is_spelled(form),
            [SPACE] = form == FORM_BARE && *field.text == ' ',
            [BARE] = form == FORM_BARE && *field.text != ' ',
            [UNQUOTED] = form == FORM_BARE && *field.text != ' ' && !field.quoted,
            [IN_QUOTES] = field.quoted,
        };
        count += traits[trait];
    }
    return count;
}

bool column_is_spelled(const struct grid *grid, size_t column)
{
    if (grid->has_names)
        return 2 * column_count(grid, column, NUMERIC) < grid->count &&
               *grid_field(grid->rows, column).text;
    /* Digits may be among characters, but a lone letter among numbers is a slip. */
    const size_t spelled = column_count(grid, column, SPELLED);
    return spelled == grid->count || (spelled > 1 && column_is(grid, column, SYMBOLIC) &&
                                      !column_count(grid, column, LONG_NUMBER));
}

bool column_has_bare(const struct grid *grid, size_t column, bool or_quoted)
{
    /* Among numbers, a space is more likely an empty cell. */
    return column_count(grid, column, or_quoted ? BARE : UNQUOTED) ||
           (column_count(grid, column, SPACE) && !column_count(grid, column, LONG_NUMBER));
}

/* UINT64_MAX if it is none. */
static uint64_t number_at(const struct grid *grid, size_t row, size_t column)
{
    uint64_t number = 0;
    return whole_number_read(grid_field(&grid->rows[row], column).text, &number) ? number
                                                                                 : UINT64_MAX;
}

bool column_is_index(const struct grid *grid, size_t column, size_t symbols)
{
    /* After the symbol, it could as well be the 1 of 1,234 or of 1,5. */
    if (column > symbols && grid_field(grid->rows, column).tight &&
        (strlen(grid_field(grid->rows, column + 1).text) == 3 || grid->count < 3))
        return false;
    bool seen[GRID_MAX_ROWS + 1] = {false};
    for (size_t i = 0; i < grid->count; i++) {
        uint64_t number = 0;
        const char *const end = decimal_read(grid_field(&grid->rows[i], column).text, &number);
        if (!end || end[strspn(end, ".)0")] || number > grid->count || seen[number])
            return false;
        seen[number] = true;
    }
    return !seen[0] || !seen[grid->count];
}

bool column_repeats_symbols(const struct grid *grid, size_t column, size_t symbols)
{
    for (size_t i = 0; i < grid->count; i++) {
        const struct field field = grid_field(&grid->rows[i], symbols);
        const enum meaning notation = strlen(field.text) == 1 ? COLUMN_CHAR : COLUMN_SYMBOL;
        uint64_t a = 0, b = 0;
        if (symbol_read(grid_field(&grid->rows[i], column), COLUMN_SYMBOL, &a) == FORM_NONE ||
            symbol_read(field, notation, &b) == FORM_NONE || a != b)
            return false;
    }
    return true;
}

bool column_is_from_od(const struct grid *grid, size_t column, bool is_aligned)
{
    bool has_character = false, has_leading_zero = false;
    for (size_t i = 0; i < grid->count; i++) {
        const struct field field = grid_field(&grid->rows[i], column);
        uint64_t byte = 0;
        if (field.quoted || !od_symbol_read(field.text, &byte))
            return false;
        /* od -c has another way to write these. */
        const bool has_other_form =
            byte == 0 || (byte >= 7 && byte <= 13) || (byte >= ' ' && byte < 127);
        if (strlen(field.text) == 3 && has_other_form && !is_aligned)
            return false;
        has_character = has_character || !is_digit(*field.text);
        has_leading_zero = has_leading_zero || (*field.text == '0' && field.text[1]);
    }
    return is_aligned ? has_character || has_leading_zero : has_character && has_leading_zero;
}

bool column_may_be_hex(const struct grid *grid, size_t column)
{
    for (size_t i = 0; i < grid->count; i++) {
        const char *const text = grid_field(&grid->rows[i], column).text;
        if (strlen(text) != 2 || !consists_of(text, HEX_DIGITS))
            return false;
    }
    return column_count(grid, column, DIGIT_LED) > 0;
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

/* Symbols tend to ascend and to be text. uniq -c pads its counts to seven places, or to four. */
bool columns_may_be_swapped(const struct grid *grid)
{
    bool ascends[2] = {true, true}, is_text[2] = {true, true}, is_uniq = true;
    for (size_t i = 0; i < grid->count; i++) {
        for (size_t column = 0; column < 2; column++) {
            const uint64_t number = number_at(grid, i, column);
            ascends[column] &= i == 0 || number > number_at(grid, i - 1, column);
            is_text[column] &= number >= ' ' || is_one_of((char)number, "\t\n\r");
        }
        const char *const text = grid->rows[i].text;
        const size_t end = strspn(text, " ") + strlen(grid_field(&grid->rows[i], 0).text);
        is_uniq &= *text == ' ' && (end == 7 || end == 4) && strlen(text) > end && text[end] == ' ';
    }
    if (!columns_can_be_swapped(grid))
        return false;
    if (is_text[0] && !is_text[1])
        return is_uniq && ascends[1] && !ascends[0];
    return is_uniq ||
           (!ascends[0] && ((is_text[1] && !is_text[0]) || (ascends[1] && grid->count > 2)));
}

static struct weight weight_at(const struct grid *grid, size_t row, size_t column)
{
    struct weight weight;
    return weight_read(grid_field(&grid->rows[row], column).text, &weight) ? (struct weight){0}
                                                                           : weight;
}

bool column_is_share(const struct grid *grid, size_t column, size_t counts)
{
    double sum = 0, shares = 0;
    for (size_t i = 0; i < grid->count; i++) {
        sum += weight_at(grid, i, counts).value;
        shares += weight_at(grid, i, column).value;
    }
    for (size_t i = 0; sum > 0 && i < grid->count; i++) {
        const struct weight share = weight_at(grid, i, column);
        const double miss =
            weight_at(grid, i, counts).value / sum * (shares < 2 ? 1 : 100) - share.value;
        if (MAX(miss, -miss) >= 1e-9 + (share.denominator > 0 ? 1 / (double)share.denominator : 0))
            return false;
    }
    return sum > 0;
}

bool column_derives_from(const struct grid *grid, size_t column, size_t counts, size_t symbols)
{
    uint64_t sum = 0;
    double kraft_sum = 0;
    bool is_running_sum = true, has_fractions = false, are_counts_whole = true;
    for (size_t i = 0; i < grid->count; i++) {
        const uint64_t number = number_at(grid, i, column), count = number_at(grid, i, counts);
        is_running_sum = is_running_sum && number == (sum += count);
        kraft_sum += number < 50 ? 1 / (double)(UINT64_C(1) << number) : 2;
        has_fractions = has_fractions || number == UINT64_MAX;
        are_counts_whole = are_counts_whole && count != UINT64_MAX;
    }
    const bool is_sure = is_running_sum || column_is_share(grid, column, counts);
    /* It takes more to show that what seems to number the rows is their counts. */
    if (column_is_index(grid, counts, symbols))
        return counts > symbols ? is_sure || column_is_prefix_code(grid, column)
                                : is_sure && number_at(grid, 0, counts) > 1;
    return is_sure || kraft_sum == 1 || column_is_prefix_code(grid, column) ||
           (are_counts_whole ? has_fractions : column_is_share(grid, counts, column));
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
            any_spelled = any_spelled || (at > 0 && form_is_spelled(form) && symbol != latest);
            repeats = repeats || seen[symbol];
            by_rows = by_rows && symbol >= latest;
            by_columns = by_columns && (at == 0 || symbol > latest) &&
                         (i == 0 || symbol > number_at(grid, i - 1, at + symbol_place));
            seen[latest = symbol] = true;
        }
    }
    return has_more && (any_spelled || grid->count == 1 || (!repeats && (by_rows || by_columns)));
}

/*
 * How many pairs a row starts with, all joined alike. After "ADD 40", a number is more likely a
 * further column than a name, unless something else stands between the pairs than within them.
 */
static size_t leading_pairs(const struct grid_row *row, size_t name_place)
{
    const char inner = grid_field(row, 0).separator;
    const bool are_numbers = is_numeric(grid_field(row, name_place).text);
    size_t at = 0;
    for (; at + 1 < row->count; at += 2) {
        const char *const name = row->fields[at + name_place].text;
        const bool is_column =
            at > 0 && !are_numbers && is_numeric(name) && row->fields[at - 1].separator == inner;
        if (!*name || is_column || row->fields[at].separator != inner ||
            !is_numeric(row->fields[at + !name_place].text))
            break;
    }
    return at / 2;
}

bool rows_hold_named_pairs(const struct grid *grid, size_t name_place)
{
    size_t runs = 0, exact = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const size_t pairs = leading_pairs(&grid->rows[i], name_place);
        runs += pairs > 1;
        exact += 2 * pairs == grid->rows[i].count;
    }
    return runs > 0 && (exact == grid->count || 2 * runs > grid->count);
}

/* Every two rows are compared, so of a long table only the first are looked at. */
static size_t rows_to_compare(const struct grid *grid)
{
    return MIN(grid->count, SYMBOL_COUNT);
}

bool column_is_prefix_code(const struct grid *grid, size_t column)
{
    const size_t count = rows_to_compare(grid);
    for (size_t i = 0; i < count; i++) {
        const char *const word = grid_field(&grid->rows[i], column).text;
        const size_t size = strlen(word);
        if (!consists_of(word, "01"))
            return false;
        for (size_t j = 0; j < count; j++)
            if (j != i && !strncmp(word, grid_field(&grid->rows[j], column).text, size))
                return false;
    }
    return count > 1;
}

enum likelihood column_holds_codewords(const struct grid *grid, size_t column)
{
    enum { SHORT = 3 }; /* a length has at most this many digits */
    bool seen[1 << SHORT << 1] = {false};
    bool has_leading_zero = false, are_distinct = true;
    size_t longest = 0, kraft_sum = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const char *const text = grid_field(&grid->rows[i], column).text;
        const size_t size = strlen(text);
        if (!consists_of(text, "01") || size > CODE_MAX_LENGTH)
            return IMPOSSIBLE;
        longest = MAX(longest, size);
        has_leading_zero = has_leading_zero || (text[0] == '0' && text[1]);
        if (size > SHORT)
            continue;
        const size_t word = (size_t)1 << size | strtoul(text, NULL, 2);
        are_distinct = are_distinct && !seen[word];
        seen[word] = true;
        kraft_sum += (size_t)1 << (SHORT - size);
    }
    if (has_leading_zero || longest > SHORT ||
        (are_distinct && longest > 1 && kraft_sum == 1 << SHORT))
        return CERTAIN;
    if (!are_distinct)
        return longest > 1 && grid->count <= SYMBOL_COUNT ? UNLIKELY : IMPOSSIBLE;
    return grid->count > 1 ? POSSIBLE : UNLIKELY;
}
