#include "table/import/literal.h"

#include <ctype.h>
#include <stdlib.h>

#include "huffman/label.h"
#include "table/import/columns.h"
#include "table/import/name.h"
#include "table/import/weight.h"

#define OPENERS "{[("
#define CLOSERS "}])"
#define WHITE " \t\r\n"

/*
 * Values are decoded into the grid's copy, at the offset where they stand in its text. An object's
 * members become rows of a key and a value. If it proves to be one record of several, those rows
 * are folded into one, in the order of the first record's keys, which are the headings.
 *
 * The text may end anywhere in a long literal. So the parser marks each place between two rows, and
 * if the text or the grid's room runs out, it goes back to the last mark and ends the batch there.
 */
struct parser {
    struct literal *literal;
    struct grid *grid;
    const char *at;
    size_t line;         /* an index of the grid's lines */
    struct field *spare; /* the first field that is not in use */
    size_t scalar_count;
    const char *problem;

    bool ran_out;
    struct mark {
        const char *at;
        struct container open;
        size_t row_count, last_row_size;
    } mark;
};

static bool refuse(struct parser *parser, const char *problem)
{
    parser->problem = *parser->at ? problem : "a bracket or a quote is never closed";
    return false;
}

static void set_mark(struct parser *parser, struct container open)
{
    const struct grid *const grid = parser->grid;
    if (!parser->ran_out)
        parser->mark =
            (struct mark){parser->at, open, grid->count, grid->rows[grid->count - 1].count};
}

static bool is_white(char c)
{
    return is_blank(c) || c == '\n' || c == '\r' || c == '\x1a';
}

/* Passes white space, comments and Markdown's fences. Returns the next character. */
static char peek(struct parser *parser)
{
    for (;; parser->at++) {
        if (*parser->at == '#' || *parser->at == '`')
            parser->at = line_end(parser->at);
        if (!is_white(*parser->at))
            break;
        parser->line += *parser->at == '\n' || *parser->at == '\r';
    }
    if (!*parser->at && parser->grid && !parser->grid->is_whole)
        parser->ran_out = true;
    return *parser->at;
}

static bool is_opener(char c)
{
    return c == '{' || c == '[' || c == '(';
}

static bool accept(struct parser *parser, char token)
{
    const bool is_next = peek(parser) == token;
    parser->at += is_next;
    return is_next;
}

/* Copies the next bytes to where they stand in the grid's copy, as a field's text. */
static char *copy_text(const struct parser *parser, const char *text, size_t size)
{
    char *const copy = memcpy(parser->grid->copy + (text - parser->grid->text.bytes), text, size);
    copy[size] = '\0';
    return copy;
}

/* A name is decoded when its row is read. One of the 259 is decoded here, unless it is a NUL. */
static bool take_string(struct parser *parser, struct field *field)
{
    const char *const start = parser->at + string_opener_size(parser->at);
    const char *const end = string_end(start - 1);
    const size_t size = (size_t)(end - start);
    *field = (struct field){.text = copy_text(parser, start, size),
                            .quoted = true,
                            .escapes = string_escapes(parser->at)};
    parser->at = end;
    parser->ran_out = parser->ran_out || (!*end && !parser->grid->is_whole);
    if (*end != start[-1])
        return refuse(parser, "a string has no closing quote");
    if (!parser->grid->has_names && strcmp(field->text, END_SYMBOL_SPELLING) != 0) {
        char *const decoded = string_decode(field->text, start, end, STRING_ESCAPES);
        if (!decoded)
            return refuse(parser, "a string has an unknown escape");
        *decoded = '\0';
        if (strlen(field->text) < (size_t)(decoded - field->text))
            memcpy(field->text, decoded == field->text + 1 ? "\\0" : "??", 3);
    }
    parser->at++;
    return true;
}

static bool is_bare_key(const char *text)
{
    return *text && is_one_of(text[1], ":=") && isdigit((uint8_t)text[2]);
}

static bool take_word(struct parser *parser, struct field *field)
{
    /* Java and Go do not quote a key, even if it is a separator or a space. */
    if (parser->at - parser->grid->text.bytes >= 2 && parser->at[-1] == ' ' &&
        is_one_of(parser->at[-2], " {[") && is_bare_key(parser->at - 1))
        parser->at--;
    size_t size = 0;
    while (is_digit(parser->at[size]))
        size++;
    if (is_bare_key(parser->at))
        size = 1;
    else if (parser->at[size] != ',')
        size += strcspn(parser->at + size, WHITE ",;:=" OPENERS CLOSERS);
    *field = (struct field){.text = copy_text(parser, parser->at, size)};
    parser->at += size;
    return size > 0 || refuse(parser, "a symbol or a number is missing");
}

/*
 * In the JSON that huff-table prints, a symbol may be null for the end symbol, or a list of bytes.
 */
static bool take_own_symbol(struct parser *parser, struct field *field)
{
    const size_t size = 1 + strspn(parser->at + 1, DIGITS "," WHITE);
    if (*parser->at == '[' && parser->at[size] == ']') {
        *field =
            (struct field){.text = copy_text(parser, parser->at, size + 1), .escapes = BYTE_LIST};
        for (const char *const end = parser->at + size + 1; parser->at < end; parser->at++)
            parser->line += is_one_of(*parser->at, "\r\n");
        return true;
    }
    parser->ran_out =
        parser->ran_out || (*parser->at == '[' && !parser->at[size] && !parser->grid->is_whole);
    if (strncmp(parser->at, "null", 4) != 0 || !take_word(parser, field))
        return false;
    if (!field->text[4])
        memcpy(field->text, END_SYMBOL_SPELLING, sizeof END_SYMBOL_SPELLING);
    return true;
}

/* Reads a string, or a bare word such as a number. NumPy prints 45 as np.int64(45). */
static bool read_scalar(struct parser *parser, struct field *field)
{
    if (is_opener(*parser->at))
        return refuse(parser,
                      "brackets nest too deeply: a table is a list of rows, 2 levels at most; "
                      "from pandas, use to_json(orient='records'), after reset_index() if "
                      "the index has the symbols");
    const bool is_plain = is_digit(*parser->at) || string_opener_size(parser->at) > 0;
    const size_t type = is_plain ? 0 : strcspn(parser->at, WHITE ",;:='\"" OPENERS CLOSERS);
    const bool is_typed = parser->at[type] == '(';
    parser->at += is_typed ? type + 1 : 0;
    if (string_opener_size(parser->at) > 0 ? !take_string(parser, field)
                                           : !take_word(parser, field))
        return false;
    return !is_typed || accept(parser, ')') || refuse(parser, "a symbol or a number is missing");
}

/* Appends a scalar to the latest row. A flat list may be cut into a row for each. */
static bool take_scalar(struct parser *parser)
{
    struct grid *const grid = parser->grid;
    struct grid_row *const row = &grid->rows[grid->count - 1];
    if (grid->has_names && ++parser->scalar_count == GRID_MAX_ROWS) {
        parser->ran_out = true;
        return false;
    }
    const char next = peek(parser);
    const bool may_be_own = (next == '[' || next == 'n') && row->count == 1 &&
                            strcmp(row->fields[0].text, "symbol") == 0;
    if (!(may_be_own && take_own_symbol(parser, parser->spare)) &&
        !read_scalar(parser, parser->spare))
        return false;
    parser->spare++;
    row->count++;
    return true;
}

static struct grid_row row_at(uint64_t line, struct field *fields, size_t count)
{
    return (struct grid_row){.line = line, .text = "-", .fields = fields, .count = count};
}

static bool begin_row(struct parser *parser)
{
    struct grid *const grid = parser->grid;
    if (grid->count == GRID_MAX_ROWS) {
        parser->ran_out = true;
        return false;
    }
    grid->rows[grid->count++] = row_at(grid->lines[parser->line].number, parser->spare, 0);
    return true;
}

/* The first record's keys are the headings. */
static bool keep_keys(struct parser *parser, const struct grid_row *members, size_t count)
{
    parser->grid->rows[0] = row_at(members->line, parser->spare, count);
    parser->literal->key_count = count;
    for (size_t i = 0; i < count; i++) {
        const struct field key = members[i].fields[0];
        *parser->spare++ = key;
        if (!buffer_append(&parser->literal->keys, key.text, strlen(key.text) + 1)) {
            parser->problem = strerror(errno);
            return false;
        }
    }
    return true;
}

static bool fold_record(struct parser *parser, size_t first)
{
    const struct literal *const literal = parser->literal;
    struct grid *const grid = parser->grid;
    struct grid_row *const members = grid->rows + first;
    const size_t count = grid->count - first;
    if (literal->key_count == 0 && first == 1 && !literal->is_started &&
        !keep_keys(parser, members, count))
        return false;
    const char *key = literal->keys.bytes;
    for (size_t column = 0; column < count; column++, key += strlen(key) + 1) {
        size_t i = count == literal->key_count ? 0 : count;
        while (i < count && strcmp(members[i].fields[0].text, key) != 0)
            i++;
        if (i == count)
            return refuse(parser, "this record does not have the keys of the first");
        parser->spare[column] = members[i].fields[1];
    }
    *members = row_at(members->line, parser->spare, count);
    parser->spare += count;
    grid->count = first + 1;
    return true;
}

static bool take_container(struct parser *parser, struct container container, bool is_inner);

static struct container open_container(struct parser *parser, bool is_inner)
{
    const char closer = CLOSERS[strchr(OPENERS, *parser->at++) - OPENERS];
    return (struct container){.closer = closer, .holds_rows = !is_inner && is_opener(peek(parser))};
}

/* Reads a row in brackets, a key and its value, or a scalar. A list of scalars is one row. */
static bool take_item(struct parser *parser, struct container *container, bool has_row)
{
    if (container->holds_rows) {
        if (!is_opener(peek(parser)))
            return refuse(parser, "a row in brackets is expected");
        if (!take_container(parser, open_container(parser, true), true))
            return false;
    } else if (((container->is_object || !has_row) && !begin_row(parser)) || !take_scalar(parser)) {
        return false;
    }
    const bool is_key = accept(parser, ':') || accept(parser, '=');
    parser->at += is_key && parser->at[-1] == '=' && *parser->at == '>';
    if (container->count++ == 0)
        container->is_object = is_key && !container->holds_rows;
    if (is_key != container->is_object)
        return refuse(parser, "some values have a key, and some have none");
    if (is_key && !take_scalar(parser))
        return false;
    if (!accept(parser, ','))
        accept(parser, ';');
    return true;
}

/* Whether the next item starts a row, and is not a further field of a record or a short list. */
static bool is_between_rows(const struct parser *parser, const struct container *container)
{
    if (container->holds_rows)
        return true;
    if (container->is_object)
        return parser->literal->key_count == 0 && container->count > 1;
    return container->count >= COLUMNS_MAX && container->count % 2 == 0;
}

/* Reads the items that are left, and the closing bracket. */
static bool take_container(struct parser *parser, struct container container, bool is_inner)
{
    struct grid *const grid = parser->grid;
    const size_t first = grid->count;
    while (!accept(parser, container.closer)) {
        if (!take_item(parser, &container, grid->count > first))
            return false;
        grid->has_headings = grid->has_headings || container.is_object;
        if (!is_inner && is_between_rows(parser, &container))
            set_mark(parser, container);
    }
    accept(parser, ',');
    const bool has_records = parser->literal->key_count > 0;
    const bool is_one_of_many = is_inner || first > 1 || has_records || is_opener(peek(parser));
    if (!container.is_object || !is_one_of_many || (container.count < 2 && !has_records))
        return true;
    if (parser->ran_out)
        return false;
    return grid->count > first ? fold_record(parser, first)
                               : refuse(parser, "more follows the closing bracket");
}

static void take_all(struct parser *parser)
{
    const struct container open = parser->literal->open;
    bool ok = !open.closer || take_container(parser, open, false);
    while (ok) {
        set_mark(parser, (struct container){0});
        if (!is_opener(peek(parser)))
            break;
        ok = take_container(parser, open_container(parser, false), false);
    }
    while (ok && (accept(parser, ')') || accept(parser, ';')))
        continue;
    if (ok && peek(parser))
        refuse(parser, "more follows the closing bracket");
}

const char *literal_read(struct literal *literal, struct grid *grid, const char *start,
                         uint64_t *line)
{
    static struct field headings[] = {{.text = "symbol"}, {.text = "value"}};
    struct parser parser = {.literal = literal, .grid = grid, .at = start, .spare = grid->fields};
    for (const char *at = grid->text.bytes; at < start; at++)
        parser.line += is_one_of(*at, "\r\n");
    grid->rows[0] = row_at(grid->lines[parser.line].number, headings, 2);
    grid->count = 1;
    set_mark(&parser, literal->open);
    take_all(&parser);
    *line = grid->lines[parser.line].number;
    grid->used_size = grid->text.size;
    if (parser.ran_out) {
        parser.problem =
            parser.mark.at == start && !literal->is_started ? "a row is too long" : NULL;
        literal->open = parser.mark.open;
        grid->used_size = (size_t)(parser.mark.at - grid->text.bytes);
        grid->count = parser.mark.row_count;
        grid->rows[grid->count - 1].count = parser.mark.last_row_size;
    }
    if (!grid->has_headings || literal->is_started)
        grid_remove(grid, 0, 1);
    literal->is_started = true;
    return parser.problem;
}

void literal_clear(struct literal *literal)
{
    free(literal->keys.bytes);
    *literal = (struct literal){0};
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
    /* If the end is not in sight, a line that ends in a number is a row, unless a list is due. */
    const char *const stop = line_end(start);
    const bool is_row =
        *stop && is_one_of(stop[-1], DIGITS "%") && grid->splitter.style != ROWS_IN_RUNS;
    const bool is_closed =
        (grid->is_whole ? is_one_of(end[-1], CLOSERS) : !is_row) &&
        (*start == '{' || before == 'p' /* of Go's map */ || !isalpha((uint8_t)start[1]));
    const bool is_cut_short =
        !is_tuple && (is_one_of(start[1], "'\"" OPENERS) || (before == '\n' && start[1] == '\n'));
    return (is_closed || is_cut_short) && !is_one_of(before, "'\"")
               ? grid->text.bytes + (start - grid->masked)
               : NULL;
}
