#include "table/reader.h"

#include <stdlib.h>
#include <strings.h>

#include "base/decimal.h"
#include "table/builder.h"
#include "table/directive.h"

struct parser {
    const struct table_reading *reading;
    bool saw_anything;
    bool in_stream; /* an opener is waiting for its #end */
    size_t padding;
    bool in_table, has_heading, has_name;
    bool indented; /* the rows so far start with a tab */
    struct table_builder builder;
    struct table table;
    struct lines lines;
};

static void begin_table(struct parser *parser)
{
    if (parser->in_table)
        return;
    parser->saw_anything = parser->in_table = true;
    parser->table.path[0] = parser->table.name[0] = '\0';
    annotations_clear(&parser->table.annotations);
    builder_clear(&parser->builder);
}

static bool end_table(struct parser *parser, struct error *error)
{
    const struct table_reading *const reading = parser->reading;
    struct table *const table = &parser->table;
    const bool was_in_table = parser->in_table;
    const bool named = parser->has_name;
    parser->in_table = parser->has_heading = parser->has_name = false;
    if (!was_in_table)
        return true;

    if (!named) {
        const char *const name = table_default_name(table->path);
        if (!member_check_name(name, table->path, error))
            return false;
        memcpy(table->name, name, strlen(name) + 1);
    }
    if (reading->kind == TABLE_OF_COUNTS)
        memcpy(table->counts, parser->builder.values, sizeof table->counts);
    else if (!builder_to_code(&parser->builder, reading->any_code, &table->code, &parser->lines,
                              error))
        return false;
    return reading->visit(reading->context, table, error);
}

static bool fail_unclosed(const struct parser *parser, struct error *error)
{
    lines_blame(&parser->lines, parser->lines.number, error,
                "#end is missing: the tables are cut short, or the tool that wrote them failed");
    error->from_upstream = true;
    return false;
}

static bool open_stream(struct parser *parser, const struct directive *opener, struct error *error)
{
    const struct lines *const lines = &parser->lines;
    if (parser->in_stream)
        return fail_unclosed(parser, error);
    if (opener->kind != parser->reading->kind)
        return fail_here(lines, error, "%s",
                         opener->kind == TABLE_OF_COUNTS
                             ? "a frequency table, not a code table; pass it through huff-table"
                             : "a code table, not a frequency table; --recode reads those");
    if (*opener->value && strcmp(opener->value, TABLE_VERSION) != 0)
        return fail_here(lines, error, "tables of version %s are unknown; this reads version %s",
                         SHOWN(opener->value), TABLE_VERSION);
    parser->saw_anything = parser->in_stream = true;
    return end_table(parser, error);
}

static bool take_path(struct parser *parser, const char *path, struct error *error)
{
    if (!end_table(parser, error))
        return false;
    begin_table(parser);
    if (!*path)
        return fail_here(&parser->lines, error, "#file needs a path");
    return path_put(parser->table.path, 0, path) ||
           fail_here(&parser->lines, error, "the path is too long");
}

static bool take_name(struct parser *parser, const char *name, struct error *error)
{
    begin_table(parser);
    if (parser->has_name)
        return fail_here(&parser->lines, error, "a second #name for one table");
    if (strlen(name) > NAME_MAX_SIZE)
        return fail_here(&parser->lines, error, "the name is over %d bytes", NAME_MAX_SIZE);
    memcpy(parser->table.name, name, strlen(name) + 1);
    parser->has_name = true;
    return true;
}

static bool obey(struct parser *parser, const struct directive *directive, struct error *error)
{
    switch (directive->type) {
    case DIRECTIVE_OPENER:
        return open_stream(parser, directive, error);
    case DIRECTIVE_FILE:
        return take_path(parser, directive->value, error);
    case DIRECTIVE_NAME:
        return take_name(parser, directive->value, error);
    case DIRECTIVE_ANNOTATION:
        begin_table(parser);
        return annotations_parse(&parser->table.annotations, directive->value) ||
               fail_here(&parser->lines, error, "this #huff- line is malformed");
    case DIRECTIVE_OMITTED:
        if (parser->reading->omitted)
            *parser->reading->omitted = true;
        return true;
    case DIRECTIVE_END:
        parser->in_stream = false;
        parser->padding = 0;
        return end_table(parser, error);
    default:
        return true;
    }
}

static bool take_row(struct parser *parser, char *text, struct error *error)
{
    const bool first = !parser->has_heading && (!parser->in_table || parser->builder.count == 0);
    const bool indented = text > parser->lines.text && text[-1] == '\t';
    if (parser->in_table && parser->builder.count > 0 && indented != parser->indented)
        return fail_here(&parser->lines, error,
                         "only some rows start with a tab, so a symbol's cell may be empty");
    parser->indented = indented;

    struct row row;
    if (!row_parse(&row, text, parser->reading->kind, first, &parser->lines, error))
        return false;
    if (row.is_heading) {
        parser->has_heading = true;
        return true;
    }
    begin_table(parser);
    return builder_add(&parser->builder, &row, &parser->lines, error);
}

/* Blank but for separators, an editor's end-of-file mark, or Excel's note of the separator. */
static bool says_nothing(const char *text)
{
    return text[strspn(text, ",; \t\f\x1a")] == '\0' ||
           (strncasecmp(text, "sep=", 4) == 0 && strlen(text) == 5);
}

static bool take_line(struct parser *parser, struct error *error)
{
    char *text = parser->lines.text;
    /* In an open stream, a line without its end may be any part of what was meant. */
    const bool cut_short = parser->in_stream && parser->lines.unfinished;
    if (!cut_short && is_digit(*text))
        return take_row(parser, text, error);

    text += byte_order_mark_size(text);
    text += strspn(text, " \t");
    if (!is_directive(text))
        return cut_short || says_nothing(text) || take_row(parser, text, error);
    struct directive directive;
    if (!directive_parse(&directive, text, &parser->padding, &parser->lines, error))
        return cut_short;
    return (cut_short && directive.type != DIRECTIVE_END) || obey(parser, &directive, error);
}

static bool parse(struct parser *parser, struct error *error)
{
    for (;;) {
        if (!lines_next(&parser->lines, error))
            return false;
        if (!parser->lines.text)
            break;
        if (!take_line(parser, error))
            return false;
    }
    if (parser->in_stream)
        return fail_unclosed(parser, error);
    if (parser->saw_anything)
        return end_table(parser, error);
    error_set(error, parser->lines.name, "no table: the input is empty, or has no rows");
    error->from_upstream = true;
    return false;
}

bool tables_read(const char *path, const struct table_reading *reading, struct error *error)
{
    struct parser *const parser = calloc(1, sizeof *parser);
    if (!parser)
        return fail_memory(error);
    parser->reading = reading;
    bool ok = lines_open(&parser->lines, path, ENDS_IN_LF_OR_CR, error);
    if (ok) {
        ok = parse(parser, error);
        lines_close(&parser->lines);
    }
    free(parser);
    return ok;
}

struct sole {
    const char *path;
    struct code *code;
    bool found;
};

static bool keep_sole(void *context, struct table *table, struct error *error)
{
    struct sole *const sole = context;
    if (sole->found)
        return fail(error, path_title(sole->path),
                    "more than one table; huff-table --merge makes one of many");
    *sole->code = table->code;
    sole->found = true;
    return true;
}

bool table_read_sole_code(const char *path, struct code *code, struct error *error)
{
    struct sole sole = {.path = path};
    sole.code = code;
    const struct table_reading reading = {
        .kind = TABLE_OF_CODES, .visit = keep_sole, .context = &sole};
    return tables_read(path, &reading, error) &&
           (sole.found || fail(error, path_title(path), "no table: the stream has no rows"));
}
