#include "table/import/literal.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/utf16.h"
#include "table/import/weight.h"

#define OPENERS "{[("
#define CLOSERS "}])"
#define WHITE " \t\r\n"

/*
 * Values are decoded into the grid's copy, at the offset where they stand in its text. An object's
 * members become rows of a key and a value. If it proves to be one record of several, those rows
 * are folded into one, in the order of the first record's keys, which are the headings.
 */
struct parser {
    struct grid *grid;
    const char *at;
    size_t line;         /* an index of the grid's line numbers */
    struct field *spare; /* the first field that is not in use */
    bool has_records;
    const char *problem;
};

static bool refuse(struct parser *parser, const char *problem)
{
    parser->problem = *parser->at ? problem : "a bracket or a quote is never closed";
    return false;
}

/* Passes white space, comments and Markdown's fences. Returns the next character. */
static char peek(struct parser *parser)
{
    for (;; parser->at++) {
        if (is_one_of(*parser->at, "#`"))
            parser->at = line_end(parser->at);
        if (!is_one_of(*parser->at, WHITE "\x1a"))
            return *parser->at;
        parser->line += is_one_of(*parser->at, "\r\n");
    }
}

static bool accept(struct parser *parser, const char *token)
{
    const bool is_next = peek(parser) && strncmp(parser->at, token, strlen(token)) == 0;
    parser->at += is_next ? strlen(token) : 0;
    return is_next;
}

/* Returns the end of the decoded text, or NULL. */
static char *decode_string(struct parser *parser, char *to)
{
    static const char letters[] = "abfv/", controls[] = "\a\b\f\v/";
    const char quote = *parser->at++;
    for (struct utf16 utf16 = {.big_endian = true}; *parser->at != quote;) {
        const char *const at = parser->at;
        const bool is_unit = strncmp(at, "\\u", 2) == 0 && strspn(at + 2, HEX_DIGITS) >= 4;
        unsigned long unit = 0;
        uint8_t byte = 0;
        if (is_unit) {
            unit = strtoul((char[]){at[2], at[3], at[4], at[5], '\0'}, NULL, 16);
            parser->at += 6;
        } else if (at[0] == '\\' && is_one_of(at[1], letters)) {
            byte = (uint8_t)controls[strchr(letters, at[1]) - letters];
            parser->at += 2;
        } else if (!*at || is_one_of(*at, "\r\n") || !unescape_byte(&parser->at, &byte)) {
            return NULL;
        }
        if (unit > 0)
            to += utf16_convert(&utf16, (uint8_t[]){(uint8_t)(unit >> 8), (uint8_t)unit}, 2, to);
        else if (byte > 0)
            *to++ = (char)byte;
        else /* A field cannot hold a NUL, so that stays an escape. */
            to = stpcpy(to, "\\0");
    }
    parser->at++;
    return to;
}

static bool is_bare_key(const char *text)
{
    return *text && is_one_of(text[1], ":=") && isdigit((uint8_t)text[2]);
}

/* Appends a string, or a bare word such as a number, to the latest row. */
static bool take_scalar(struct parser *parser)
{
    struct grid *const grid = parser->grid;
    if (is_one_of(peek(parser), OPENERS))
        return refuse(parser,
                      "brackets nest too deeply: a table is a list of rows, 2 levels at most");
    parser->at += *parser->at == 'b' && is_one_of(parser->at[1], "'\"");
    /* NumPy prints 45 as np.int64(45). */
    const size_t type = strcspn(parser->at, WHITE ",;:='\"" OPENERS CLOSERS);
    const bool is_typed = parser->at[type] == '(';
    parser->at += is_typed ? type + 1 : 0;

    const bool quoted = is_one_of(*parser->at, "'\"");
    /* Java and Go do not quote a key, even if it is a separator or a space. */
    parser->at -=
        is_bare_key(parser->at - 1) && parser->at[-1] == ' ' && is_one_of(parser->at[-2], " {[");
    const size_t size = quoted ? 0
                        : is_bare_key(parser->at)
                            ? 1
                            : strcspn(parser->at, WHITE ",;:=" OPENERS CLOSERS);
    char *const text = memcpy(grid->copy + (parser->at - grid->text.bytes), parser->at, size);
    char *const end = quoted ? decode_string(parser, text) : text + size;
    parser->at += size;
    if (!end)
        return refuse(parser, "a string has an unknown escape, or no closing quote");
    if ((!quoted && size == 0) || (is_typed && !accept(parser, ")")))
        return refuse(parser, "a symbol or a number is missing");
    *end = '\0';
    *parser->spare++ = (struct field){.text = text, .quoted = quoted};
    grid->rows[grid->count - 1].count++;
    return true;
}

static bool begin_row(struct parser *parser)
{
    struct grid *const grid = parser->grid;
    if (grid->count == GRID_MAX_ROWS)
        return refuse(parser, "there are too many rows");
    grid->rows[grid->count++] = (struct grid_row){
        .line = grid->line_numbers[parser->line], .text = "-", .fields = parser->spare};
    return true;
}

static bool fold_record(struct parser *parser, size_t first)
{
    struct grid *const grid = parser->grid;
    struct grid_row *const members = grid->rows + first;
    const size_t count = grid->count - first;
    if (!parser->has_records && first == 1) {
        grid->rows[0] = (struct grid_row){members->line, "-", false, parser->spare, count};
        for (size_t i = 0; i < count; i++)
            *parser->spare++ = members[i].fields[0];
        parser->has_records = true;
    }
    for (size_t column = 0; column < count; column++) {
        size_t i = count == grid->rows[0].count && parser->has_records ? 0 : count;
        while (i < count &&
               strcmp(members[i].fields[0].text, grid->rows[0].fields[column].text) != 0)
            i++;
        if (i == count)
            return refuse(parser, "this record does not have the keys of the first");
        parser->spare[column] = members[i].fields[1];
    }
    *members = (struct grid_row){members->line, "-", false, parser->spare, count};
    parser->spare += count;
    grid->count = first + 1;
    return true;
}

/* Reads from an opening bracket to the one that closes it. A list of scalars is one row. */
static bool take_container(struct parser *parser, bool is_inner)
{
    struct grid *const grid = parser->grid;
    const char closer[] = {CLOSERS[strchr(OPENERS, *parser->at++) - OPENERS], '\0'};
    const size_t first = grid->count;
    const bool holds_rows = !is_inner && is_one_of(peek(parser), OPENERS);
    bool is_object = false;
    for (bool is_first = true; !accept(parser, closer); is_first = false) {
        if (holds_rows && !is_one_of(peek(parser), OPENERS))
            return refuse(parser, "a row in brackets is expected");
        if (holds_rows ? !take_container(parser, true)
                       : ((is_first || is_object) && !begin_row(parser)) || !take_scalar(parser))
            return false;
        const bool is_key = accept(parser, ":") || accept(parser, "=>") || accept(parser, "=");
        is_object = is_first ? is_key && !holds_rows : is_object;
        if (is_key != is_object)
            return refuse(parser, "some values have a key, and some have none");
        if (is_key && !take_scalar(parser))
            return false;
        if (!accept(parser, ","))
            accept(parser, ";");
    }
    grid->has_headings = grid->has_headings || is_object;
    accept(parser, ",");
    const bool is_one_of_many = is_inner || first > 1 || is_one_of(peek(parser), OPENERS);
    return !is_object || !is_one_of_many || (grid->count - first < 2 && !parser->has_records) ||
           fold_record(parser, first);
}

const char *literal_read(struct grid *grid, const char *start, uint64_t *line)
{
    static struct field headings[] = {{.text = "symbol"}, {.text = "value"}};
    struct parser parser = {.grid = grid, .at = start, .spare = grid->fields};
    for (const char *at = grid->text.bytes; at < start; at++)
        parser.line += is_one_of(*at, "\r\n");
    grid->rows[0] = (struct grid_row){grid->line_numbers[parser.line], "-", false, headings, 2};
    grid->count = 1;
    while (is_one_of(peek(&parser), OPENERS) && take_container(&parser, false))
        continue;
    while (!parser.problem && (accept(&parser, ")") || accept(&parser, ";")))
        continue;
    if (!parser.problem && peek(&parser))
        refuse(&parser, "more follows the closing bracket");
    if (!grid->has_headings)
        grid_remove(grid, 0, 1);
    *line = grid->line_numbers[parser.line];
    return parser.problem;
}

const char *literal_find(const struct grid *grid)
{
    /* What comes before it, such as "Counter(" or "counts = ", has no digits, so it is no row. */
    struct parser parser = {.at = grid->masked};
    const bool is_tuple = peek(&parser) == '(' && !is_one_of(parser.at[1], "{[");
    while (!is_tuple && peek(&parser) && !is_one_of(*parser.at, "{[" DIGITS))
        parser.at++;
    const char *const start = parser.at;
    if (!is_one_of(*start, OPENERS))
        return NULL;

    /* A bracket may also be a row's symbol, or part of a title. Then it is seldom closed last. */
    const char *end = start + strlen(start);
    while (is_one_of(end[-1], WHITE ",;`\x1a"))
        end--;
    const char before = (char)(start > grid->masked ? start[-1] : '\n');
    const bool is_closed =
        is_one_of(end[-1], CLOSERS) &&
        (*start == '{' || before == 'p' /* of Go's map */ || !isalpha((uint8_t)start[1]));
    const bool is_cut_short =
        !is_tuple && (is_one_of(start[1], "'\"" OPENERS) || (before == '\n' && start[1] == '\n'));
    return (is_closed || is_cut_short) && !is_one_of(before, "'\"")
               ? grid->text.bytes + (start - grid->masked)
               : NULL;
}
