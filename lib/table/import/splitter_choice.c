#include "table/import/splitter_choice.h"

#include "table/import/column_tests.h"
#include "table/import/name.h"
#include "table/import/weight.h"

/* od writes each byte or number at the right of a few places, which are no part of the symbol. */
static bool is_aligned_by_od(const char *symbol, size_t size)
{
    const size_t indent = strspn(symbol, " ");
    const char *const text = symbol + indent;
    if (size == 4 && (indent >= 3 || (indent == 2 && *text == '\\')))
        return true;
    const size_t sign = *text == '-';
    return indent > 0 && indent + sign < size &&
           indent + sign + strspn(text + sign, HEX_DIGITS) == size;
}

enum padding splitter_for_padding(const struct grid *grid, struct splitter *splitter)
{
    size_t width = 0, least = SIZE_MAX, symbol_size = 0;
    bool is_aligned = true;
    for (const char *line = grid->text.bytes, *end = line; *end; line = end + 1) {
        end = line + strcspn(line, "\n");
        const size_t indent = strspn(line, " ");
        const size_t count_end = indent + strspn(line + indent, DIGITS);
        if (line + indent == end || line[indent] == '#' || line[indent] == '\x1a')
            continue;
        /* No count of uniq's is 0, or starts with it. */
        if (count_end == indent || line[indent] == '0' ||
            (line + count_end < end && line[count_end] != ' ') ||
            (indent > 0 && width > 0 && count_end != width))
            return NOT_PADDED;
        width = indent > 0 ? count_end : width;
        least = MIN(least, count_end);
        const size_t size = line + count_end < end ? (size_t)(end - line) - count_end - 1 : 0;
        is_aligned = is_aligned && size > 0 && (symbol_size == 0 || size == symbol_size) &&
                     is_aligned_by_od(line + count_end + 1, size);
        symbol_size = size;
    }
    if ((width != BSD_PADDING && width != GNU_PADDING) || least < width)
        return NOT_PADDED;
    *splitter =
        (struct splitter){.style = ROWS_PADDED, .aligned_width = is_aligned ? symbol_size : 0};
    return (enum padding)width;
}

static bool may_hold_data(const struct grid_row *row)
{
    return !row->is_comment && strpbrk(row->text, DIGITS);
}

/* Whether the text ends as "ADD 0" does, when "ADD 0,45" is cut at its comma. */
static bool ends_in_own_number(const char *text)
{
    const char *at = text + strlen(text);
    while (at > text && is_digit(at[-1]))
        at--;
    return *at && at - text > 1 &&
           (is_blank(at[-1]) || (is_one_of(at[-1], ":=") && !is_digit(at[-2])));
}

/*
 * Whether the delimiter sets off a number, and is not just a part of one, or padding after a mark.
 */
static bool delimits_number(const struct grid *grid, struct grid_row *row, char delimiter,
                            bool is_in_headings)
{
    grid_split_row(grid, row, delimiter);
    for (size_t i = 0; row->count > 1 && i < row->count; i++) {
        if (!is_numeric(row->fields[i].text))
            continue;
        const struct field before = grid_field(row, i > 0 ? i - 1 : row->count);
        const size_t size = strlen(before.text);
        if (delimiter == '\t')
            return is_in_headings || size < 2 || !is_one_of(before.text[size - 1], ":=,");
        return delimiter != ',' || is_in_headings || before.quoted ||
               !ends_in_own_number(before.text);
    }
    return false;
}

/* A line with an odd number of quotes is a part of a cell that spans lines. */
static bool may_be_headings(const struct grid_row *row)
{
    return !row->is_comment && count_quotes(row->text) % 2 == 0;
}

/* The first delimiter that serves in most rows, or 0. */
static char find_delimiter(struct grid *grid)
{
    for (const char *delimiter = "\t|;,"; *delimiter; delimiter++) {
        size_t rows = 0, holders = 0, votes = 0;
        bool is_in_headings = false;
        for (struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
            const bool has_delimiter = strchr(row->text, *delimiter);
            if (!may_hold_data(row)) {
                is_in_headings =
                    is_in_headings || (has_delimiter && votes == 0 && may_be_headings(row));
                continue;
            }
            rows++;
            holders += has_delimiter;
            votes += has_delimiter && delimits_number(grid, row, *delimiter, is_in_headings);
        }
        if (votes > 0 && (2 * votes + (holders == rows) > rows || is_in_headings))
            return *delimiter;
    }
    return '\0';
}

/* The delimiter that ends a row's first cell, or NULL. */
static const char *first_delimiter(const char *text, char delimiter)
{
    bool is_quoted = false;
    for (const char *at = text; *text == '"' && *at; at++) {
        if (*at == delimiter && !is_quoted)
            return at;
        is_quoted = is_quoted != (*at == '"');
    }
    return strchr(text, delimiter);
}

/*
 * Whether blanks at the start of the rows are layout: they are all as wide, or they line up the
 * delimiters. Otherwise they are text, as in lines of code or a tokenizer's " the". The first row
 * does not count, since in a script it may follow the opening quote.
 */
static bool is_indented(const struct grid *grid)
{
    const char delimiter = grid->splitter.delimiter;
    size_t rows = 0, indent = 0, width = 0;
    bool indents_agree = true, widths_agree = true;
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        const char *const end = first_delimiter(row->text, delimiter);
        if (!end || !may_hold_data(row))
            continue;
        size_t characters = 0;
        for (const char *at = row->text; at < end; at++)
            characters += (*at & 0xc0) != 0x80;
        indents_agree = indents_agree && (rows < 2 || strspn(row->text, " ") == indent);
        widths_agree = widths_agree && (rows < 1 || characters == width);
        indent = strspn(row->text, " ");
        width = characters;
        rows++;
    }
    return indents_agree || widths_agree;
}

/* In "7, the,40" the blank is the name's, for the last delimiter has none. */
static bool is_padded(const char *text, const char *first)
{
    return (first > text && first[-1] == ' ') ||
           (first[1] == ' ' &&
            (is_digit(*past_blanks(first + 1)) || strrchr(first, *first)[1] == ' '));
}

/* Programs put no blanks beside a delimiter, so in their tables a blank there belongs to a name. */
static void choose_for_cells(struct grid *grid)
{
    struct splitter *const splitter = &grid->splitter;
    const char delimiter = splitter->delimiter;
    size_t rows = 0, padded = 0, quoted = 0, gapped = 0, least = SIZE_MAX, most = 0;
    const bool may_indent = is_indented(grid);
    for (struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        const char *const first = first_delimiter(row->text, delimiter);
        if (row->is_comment || !first)
            continue;
        grid_split_row(grid, row, delimiter);
        size_t filled = 0;
        for (size_t i = 0; i < row->count; i++)
            filled += *row->fields[i].text != '\0';
        least = MIN(least, filled);
        most = MAX(most, filled);
        gapped += filled < row->count;
        if (!may_hold_data(row))
            continue;
        rows++;
        padded += (may_indent && *row->text == ' ') || is_padded(row->text, first);
        for (size_t i = 0; i < MIN(row->count, 2); i++)
            quoted += string_opener_size(row->fields[i].text) > 0 && !row->fields[i].quoted;
    }
    splitter->keeps_blanks = delimiter != '|' && 2 * padded < rows;
    splitter->skips_empty = delimiter == '\t' && gapped > 0 && least == most;
    splitter->takes_quotes = 2 * quoted > rows;
}

/* Whether a mark, and not a blank alone, sets off the numbers. In "12:30 5" it is a blank. */
static bool has_mark(const char *text)
{
    const char *const mark = last_mark(text);
    if (!mark)
        return false;
    const char *const number = mark + joiner_size(mark);
    return is_blank(mark[-1]) || is_blank(*number) ||
           !*past_blanks(number + strcspn(number, " \t"));
}

/* How many words at the end of the text are numbers, not counting its first word. */
static size_t trailing_numbers(const char *text)
{
    size_t count = 0;
    for (text = past_blanks(text); *text;) {
        text = past_blanks(text + strcspn(text, " \t"));
        if (count > 0 && (!*text || (*text == '#' && is_blank(text[1]))))
            break;
        count = word_is_numeric(text) ? count + 1 : 0;
    }
    return count;
}

/* Whether the text starts with a number such as "1" or "1." or "1)", and has a word after it. */
static bool is_numbered(const char *text)
{
    const char *const end = past_blanks(text) + strspn(past_blanks(text), DIGITS);
    const char *const gap = end + is_one_of(*end, ".)");
    const char *const word = past_blanks(gap);
    return end > past_blanks(text) && word > gap && *word && !word_is_numeric(word) &&
           !(joiner_size(word) > 0 && word_is_numeric(past_blanks(word + joiner_size(word))));
}

static void choose_for_words(struct grid *grid)
{
    enum { MOST_NUMBERS = 16 };
    size_t rows = 0, marked = 0, numbered = 0, by_numbers[MOST_NUMBERS + 1] = {0};
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        if (!may_hold_data(row) || strstr(row->text, "dtype: "))
            continue;
        const size_t numbers = trailing_numbers(row->text);
        /* pandas heads its columns with numbers. */
        if (row == grid->rows && numbers > 0 && is_blank(*row->text) &&
            *past_blanks(row->text) == '0' && grid->count > 1)
            continue;
        rows++;
        marked += has_mark(row->text);
        numbered += is_numbered(row->text) && numbers > 0;
        by_numbers[MIN(numbers, MOST_NUMBERS)]++;
    }
    struct splitter *const splitter = &grid->splitter;
    size_t usual = 0;
    for (size_t fewer = by_numbers[0]; 2 * fewer <= rows && usual < MOST_NUMBERS;
         fewer += by_numbers[usual])
        usual++;
    splitter->has_marks = marked > 0 && 2 * marked >= rows;
    splitter->has_labels = usual == 0;
    splitter->before = rows > 1 && numbered == rows;
    splitter->after = rows > 0 ? MAX(usual, 1) : 1;
}

static void resplit_rows(struct grid *grid)
{
    for (struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        grid_resplit_row(grid, row);
        if (grid->splitter.style == ROWS_SPACED &&
            (row->is_comment || grid_count_numbers(row) == 0))
            grid_split_row(grid, row, '\0');
    }
}

/*
 * Whether quotes are there to quote names. Words that were cut from prose at its blanks keep their
 * quotes, and then most of those have only one.
 */
static bool are_quotes_in_use(const struct grid *grid, const char *quotes, bool by_default)
{
    size_t stray = 0, quoted = 0;
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        const struct field name = grid_field(row, grid->splitter.before);
        const size_t size = strlen(name.text);
        if (!may_hold_data(row))
            continue;
        quoted += name.quoted;
        stray += !name.quoted && size > 1 &&
                 (is_one_of(*name.text, quotes) || is_one_of(name.text[size - 1], quotes));
    }
    return stray + quoted > 0 ? stray <= quoted : by_default;
}

void splitter_choose(struct grid *grid)
{
    struct splitter *const splitter = &grid->splitter;
    splitter->delimiter = find_delimiter(grid);
    splitter->style = splitter->delimiter ? ROWS_DELIMITED : ROWS_SPACED;
    splitter->after = 1;
    if (splitter->delimiter) {
        /* Cells that span lines can be recognised only once the delimiter is known. */
        grid_reopen(grid);
        grid_split_all(grid);
        choose_for_cells(grid);
        splitter->keeps_quotes =
            splitter->delimiter == '\t' && !are_quotes_in_use(grid, "\"", true);
    } else {
        choose_for_words(grid);
        splitter->takes_quotes = true;
        resplit_rows(grid);
        splitter->takes_quotes = are_quotes_in_use(grid, "'\"", false);
    }
    resplit_rows(grid);
}

bool splitter_for_runs(struct grid *grid, size_t name_place)
{
    const struct splitter single = grid->splitter;
    grid->splitter = (struct splitter){.style = ROWS_IN_RUNS, .takes_quotes = true};
    resplit_rows(grid);
    /* In "Route 66;1 234" the blanks join no pairs, for other rows have only the semicolon. */
    bool joins_alike = true;
    for (size_t i = 0; single.delimiter && i < grid->count; i++)
        joins_alike = joins_alike && grid_field(&grid->rows[i], 0).separator == single.delimiter;
    if (joins_alike && rows_hold_named_pairs(grid, name_place))
        return true;
    grid->splitter = single;
    resplit_rows(grid);
    return false;
}

void splitter_place_name(struct grid *grid, size_t name_place, size_t width, bool are_declared)
{
    struct splitter *const splitter = &grid->splitter;
    const size_t after = width - name_place - 1;
    const bool is_last = after == 0 && are_declared;
    splitter->before = name_place;
    splitter->after = is_last ? 0 : MAX(splitter->after, after);
    size_t labelled = 0;
    for (size_t i = 0; i < grid->count; i++)
        labelled += trailing_numbers(grid->rows[i].text) == 0 && !has_mark(grid->rows[i].text);
    splitter->has_labels =
        are_declared && !is_last && (after > 1 ? labelled > 0 : 2 * labelled > grid->count);
}
