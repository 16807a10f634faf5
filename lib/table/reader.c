#include "table/reader.h"

#include <limits.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "huffman/label.h"
#include "table/directive.h"
#include "table/import/import.h"
#include "table/own_row.h"
#include "table/sort_signs.h"

#ifndef PIPE_BUF
#define PIPE_BUF _POSIX_PIPE_BUF
#endif

_Static_assert((int)OWN_ROW_OVERREAD <= (int)LINES_SLACK, "rows are read in place");

struct parser {
    const struct table_reading *reading;
    bool saw_anything;
    uint64_t open_streams; /* openers that are waiting for their #end */
    bool is_version_2;     /* those are of version 2 */
    bool overlap;          /* more than one has been open since there was last none */
    size_t table_size;     /* in bytes, of the current table */
    bool ends_in_last_row; /* that of ARCHIVE_END or the end symbol, which huff-freq writes last */
    size_t padding;
    bool in_table, has_name;
    struct sort_signs signs;

    struct table_builder builder;
    struct importer *importer; /* NULL until a line is not one of our own */
    struct table table;
    struct lines lines;
    char comment[LINE_MAX_SIZE + 1]; /* a # line as it came, since parsing changes it */
};

static void begin_table(struct parser *parser)
{
    if (parser->in_table)
        return;
    parser->saw_anything = parser->in_table = true;
    parser->table.path[0] = parser->table.name[0] = '\0';
    annotations_clear(&parser->table.annotations);
}

static bool in_stream(const struct parser *parser)
{
    return parser->open_streams > 0;
}

static bool is_importing(const struct parser *parser)
{
    return parser->importer && !importer_is_idle(parser->importer);
}

static bool has_own_rows(const struct parser *parser)
{
    return in_stream(parser) || parser->builder.count > 0;
}

static bool finish_import(struct parser *parser, struct error *error)
{
    if (parser->importer && !importer_finish(parser->importer, has_own_rows(parser), error))
        return false;
    if (parser->builder.count > 0)
        begin_table(parser);
    return true;
}

static bool check_not_sorted(struct parser *parser, struct error *error)
{
    const struct table *const table = &parser->table;
    if (parser->in_table && table->annotations.type == ENTRY_NONE)
        sort_signs_note_table(&parser->signs, in_stream(parser), *table->path,
                              parser->builder.count > 0);
    return !sort_signs_are_enough(&parser->signs) ||
           fail_here(
               &parser->lines, error,
               "the # lines are out of place, as after sort; drop them first, with grep -v '^#'");
}

static bool refuse_names(const struct parser *parser, struct error *error)
{
    return fail(error, parser->lines.name,
                "the symbols have names, but an archive holds only bytes; such a code serves "
                "--raw --table alone");
}

/*
 * Several huff-freqs may share one pipe, as under xargs -P. Each sends its opener at once, so that
 * its death would be noticed, and so their streams overlap. Openers and #ends are therefore
 * counted. But a pipe keeps a write whole only up to PIPE_BUF bytes, so a larger table may be cut,
 * with another writer's lines between its parts. While streams overlap, a table must therefore
 * start with #file, and hold only lines as huff-freq writes them. If it has PIPE_BUF bytes or more,
 * it must also end in its last row. Some part of a table that was cut always breaks one of these
 * rules, or repeats a symbol of the table that it lands in.
 */
static bool may_overlap(const struct parser *parser, enum table_kind kind, bool is_version_2)
{
    return kind == TABLE_OF_COUNTS && kind == parser->reading->kind &&
           is_version_2 == parser->is_version_2 && !is_importing(parser) &&
           (!parser->in_table || *parser->table.path);
}

static bool refuse_overlap(const struct parser *parser, struct error *error)
{
    return fail_here(&parser->lines, error,
                     "#end is missing, or several writers' tables are mixed up: a pipe keeps only "
                     "%d bytes together; give each writer a file of its own",
                     PIPE_BUF);
}

/* For each line of a table but its #file. */
static bool check_overlap(struct parser *parser, bool is_last_row, struct error *error)
{
    parser->table_size += parser->lines.size + 1;
    parser->ends_in_last_row = is_last_row;
    return !parser->overlap || parser->in_table || refuse_overlap(parser, error);
}

static bool end_table(struct parser *parser, struct error *error)
{
    if (!finish_import(parser, error) || !check_not_sorted(parser, error))
        return false;
    if (!parser->in_table)
        return true;
    const struct table_reading *const reading = parser->reading;
    struct table *const table = &parser->table;
    const bool has_name = parser->has_name;
    parser->in_table = parser->has_name = false;

    if (parser->overlap && parser->table_size >= PIPE_BUF && !parser->ends_in_last_row)
        return refuse_overlap(parser, error);
    if (parser->builder.is_named && !reading->accepts_names)
        return refuse_names(parser, error);
    if (!has_name) {
        const char *const name = table_default_name(table->path);
        if (!member_check_name(name, table->path, error))
            return false;
        memcpy(table->name, name, strlen(name) + 1);
    }
    const bool ok = builder_finish(&parser->builder, reading->kind, reading->any_code, table,
                                   &parser->lines, error) &&
                    reading->visit(reading->context, table, error);
    codebook_free(&table->codebook);
    builder_clear(&parser->builder);
    if (parser->is_version_2)
        builder_use_names(&parser->builder);
    return ok;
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
    const bool is_version_2 = strcmp(opener->value, table_version(true)) == 0;
    if (in_stream(parser) && !may_overlap(parser, opener->kind, is_version_2))
        return fail_unclosed(parser, error);
    if (opener->kind != parser->reading->kind)
        return fail_here(lines, error, "%s",
                         opener->kind == TABLE_OF_COUNTS
                             ? "a frequency table, not a code table; pass it through huff-table"
                             : "a code table, not a frequency table; --recode reads those");
    if (*opener->value && !is_version_2 && strcmp(opener->value, table_version(false)) != 0)
        return fail_here(lines, error,
                         "tables of version %s are unknown; this reads versions 1 and 2",
                         SHOWN(opener->value));
    if (is_version_2 && !parser->reading->accepts_names)
        return refuse_names(parser, error);
    parser->saw_anything = parser->signs.opener = true;
    /* First, since this opener may be what cut the table before it. */
    parser->overlap = in_stream(parser);
    if (!end_table(parser, error))
        return false;
    parser->open_streams++;
    parser->is_version_2 = is_version_2;
    parser->signs.version_2_opener |= is_version_2;
    if (is_version_2)
        builder_use_names(&parser->builder);
    return true;
}

static bool take_path(struct parser *parser, const char *path, struct error *error)
{
    if (!end_table(parser, error))
        return false;
    begin_table(parser);
    parser->table_size = parser->lines.size + 1;
    parser->ends_in_last_row = false;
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

static bool close_stream(struct parser *parser, struct error *error)
{
    const bool ok = end_table(parser, error);
    if (in_stream(parser) && --parser->open_streams > 0)
        return ok;
    parser->is_version_2 = parser->overlap = false;
    builder_clear(&parser->builder);
    parser->padding = 0;
    return ok;
}

static bool obey(struct parser *parser, const struct directive *directive, struct error *error)
{
    switch (directive->type) {
    case DIRECTIVE_OPENER:
        return open_stream(parser, directive, error);
    case DIRECTIVE_FILE:
        return take_path(parser, directive->value, error);
    case DIRECTIVE_NAME:
        return check_overlap(parser, false, error) && take_name(parser, directive->value, error);
    case DIRECTIVE_ANNOTATION:
        if (!check_overlap(parser, false, error))
            return false;
        begin_table(parser);
        return annotations_parse(&parser->table.annotations, directive->value) ||
               fail_here(&parser->lines, error, "this #huff- line is malformed");
    case DIRECTIVE_OMITTED:
        if (parser->reading->omitted)
            *parser->reading->omitted = true;
        return true;
    case DIRECTIVE_END:
        return close_stream(parser, error);
    default:
        return true;
    }
}

static bool import_line(struct parser *parser, const char *text, struct error *error)
{
    /* Another writer's opener may have landed in the middle of a row. */
    if (parser->overlap || (in_stream(parser) && strstr(text, "#huff-freq ")))
        return refuse_overlap(parser, error);
    if (!parser->importer)
        parser->importer = importer_new(parser->reading, &parser->lines, &parser->builder);
    if (!parser->importer)
        return fail_memory(error);
    return importer_add_line(parser->importer, text, has_own_rows(parser), error);
}

/* A row exactly as our tools write it can mean only one thing. Returns its end, or NULL. */
static const char *read_own_row(const struct parser *parser, const char *text, struct row *row)
{
    if (parser->reading->columns || parser->builder.is_named || is_importing(parser))
        return NULL;
    return own_row_read(row, text, parser->reading->kind);
}

static bool add_own_row(struct parser *parser, struct row *row, struct error *error)
{
    row->line = parser->lines.number;
    parser->signs.stray_row |= !in_stream(parser);
    begin_table(parser);
    return builder_add(&parser->builder, row, &parser->lines, error);
}

static bool take_row(struct parser *parser, const char *text, struct error *error)
{
    struct row row;
    const char *const end = read_own_row(parser, text, &row);
    if (!end || *end)
        return import_line(parser, text, error);
    return check_overlap(parser, row.symbol == ARCHIVE_END, error) &&
           add_own_row(parser, &row, error);
}

/* Spares looking for the end of each line first. */
static bool take_own_rows(struct parser *parser, struct error *error)
{
    if (parser->overlap || parser->lines.is_part)
        return true;
    for (;;) {
        struct row row;
        const char *const end = read_own_row(parser, lines_ahead(&parser->lines), &row);
        if (!end || *end != '\n')
            return true;
        parser->table_size += (size_t)(end + 1 - lines_ahead(&parser->lines));
        parser->ends_in_last_row = row.symbol == ARCHIVE_END;
        lines_pass(&parser->lines, end);
        if (!add_own_row(parser, &row, error))
            return false;
    }
}

/*
 * In a large table, adding a name would mostly be a wait for its slot in the alphabet. So every few
 * lines, the slots are fetched for all of those at once. A name with escapes merely misses this.
 */
static void prefetch_names_ahead(const struct parser *parser)
{
    enum { LINE_COUNT = 32 };
    const struct alphabet *const alphabet = &parser->builder.alphabet;
    if (alphabet->size < ALPHABET_CACHED_SIZE || parser->lines.number % LINE_COUNT != 0)
        return;
    const char *line = lines_ahead(&parser->lines);
    for (unsigned i = 0; i < LINE_COUNT; i++) {
        const char *const tab = strchr(line, '\t');
        const char *const end = tab ? strchr(tab, '\n') : NULL;
        if (!end)
            return;
        alphabet_prefetch(alphabet, (struct symbol_name){line, (size_t)(tab - line)});
        line = end + 1;
    }
}

/* A row of version 2, whose symbol takes its escapes whatever it starts with. */
static bool add_named_row(struct parser *parser, const char *text, size_t size, struct row *row,
                          struct error *error)
{
    char bytes[SYMBOL_NAME_MAX_SIZE];
    struct symbol_name name;
    const char *const problem = spelling_read(&name, bytes, text, size);
    if (problem)
        return fail_here(&parser->lines, error, "the symbol %s", problem);
    if (!check_overlap(parser, name.size == 0, error))
        return false;
    prefetch_names_ahead(parser);
    row->line = parser->lines.number;
    begin_table(parser);
    return builder_add_named(&parser->builder, name, row, &parser->lines, error);
}

/* In a table that is not one of our own, a comment may prove to be the headings, or a row. */
static bool take_directive(struct parser *parser, const char *line, char *text, bool cut_short,
                           struct error *error)
{
    const bool is_ours = in_stream(parser) || (has_own_rows(parser) && !is_importing(parser));
    if (!is_ours)
        memcpy(parser->comment, line, strlen(line) + 1);
    struct directive directive;
    if (!directive_parse(&directive, text, &parser->padding, &parser->lines, error))
        return cut_short;
    if (directive.type == DIRECTIVE_COMMENT && parser->overlap && !cut_short)
        return refuse_overlap(parser, error);
    if (directive.type == DIRECTIVE_COMMENT)
        return is_ours || import_line(parser, parser->comment, error);
    return (cut_short && directive.type != DIRECTIVE_END) || obey(parser, &directive, error);
}

/* Whether --columns, if it is given, says only what a row of version 2 holds anyway. */
static bool has_own_columns(const struct table_reading *reading)
{
    static const struct columns own[] = {
        [TABLE_OF_COUNTS] = {2, {COLUMN_NAME, COLUMN_COUNT}},
        [TABLE_OF_CODES] = {3, {COLUMN_NAME, COLUMN_LENGTH, COLUMN_CODEWORD}},
    };
    const struct columns *const given = reading->columns;
    return !given ||
           (given->count == own[reading->kind].count &&
            memcmp(given->each, own[reading->kind].each, given->count * sizeof *given->each) == 0);
}

static bool take_line(struct parser *parser, struct error *error)
{
    char *text = parser->lines.text;
    if (parser->lines.is_part)
        return import_line(parser, text, error);
    /* In an open stream, a line without its end may be any part of what was meant. */
    const bool cut_short = in_stream(parser) && parser->lines.unfinished;
    if (parser->is_version_2 && !cut_short && has_own_columns(parser->reading)) {
        struct row row;
        const size_t size = named_row_read(&row, text, parser->reading->kind);
        if (size > 0)
            return add_named_row(parser, text, size, &row, error);
    }
    if (!cut_short && is_digit(*text))
        return take_row(parser, text, error);

    text += byte_order_mark_size(text);
    char *const start = text + strspn(text, " \t");
    if (is_directive(start))
        return take_directive(parser, text, start, cut_short, error);
    return cut_short || take_row(parser, text, error);
}

static bool parse(struct parser *parser, struct error *error)
{
    for (;;) {
        if (!lines_next(&parser->lines, error))
            return false;
        if (!parser->lines.text)
            break;
        if (!take_line(parser, error) || !take_own_rows(parser, error))
            return false;
    }
    if (in_stream(parser))
        return fail_unclosed(parser, error);
    if (!end_table(parser, error))
        return false;
    if (parser->saw_anything)
        return true;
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
    bool ok = builder_init(&parser->builder, error) &&
              lines_open(&parser->lines, path, ENDS_IN_LF_OR_CR, error);
    if (ok) {
        parser->lines.may_cut = true;
        ok = parse(parser, error);
        lines_close(&parser->lines);
    }
    importer_free(parser->importer);
    builder_free(&parser->builder);
    free(parser);
    return ok;
}
