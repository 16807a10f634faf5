#include "table/import/import.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "table/directive.h"
#include "table/import/literal.h"
#include "table/import/row.h"

struct importer {
    struct typed_table table;
    struct table_builder *builder;
    bool is_idle, has_rows;
    size_t kept_lines, kept_size; /* how much is held up to the last line that may be a row */
};

struct importer *importer_new(const struct table_reading *reading, const struct lines *lines,
                              struct table_builder *builder)
{
    struct importer *const importer = calloc(1, sizeof *importer);
    if (importer) {
        importer->table.reading = reading;
        importer->table.lines = lines;
        importer->builder = builder;
        importer->is_idle = true;
    }
    return importer;
}

void importer_free(struct importer *importer)
{
    if (importer)
        grid_clear(&importer->table.grid);
    free(importer);
}

bool importer_is_idle(const struct importer *importer)
{
    return importer->is_idle;
}

static bool import(struct typed_table *table, struct table_builder *builder, struct error *error)
{
    struct grid *const grid = &table->grid;
    if (!grid_open(grid, !is_list_of_values(table->reading->columns)))
        return fail_memory(error);
    const char *const literal = literal_find(grid);
    uint64_t line = 0;
    const char *const problem = literal ? literal_read(grid, literal, &line) : NULL;
    if (problem)
        return fail_at(table->lines, line, error, "%s", problem);
    table->is_literal = literal;
    if (!literal)
        grid_split(grid);
    return shape_find(table, error) && (grid->count == 0 || rows_read(table, builder, error));
}

/* A fault in the rows so far, such as a repeated symbol, says more than the limit does. */
static bool refuse_size(struct importer *importer, struct error *error)
{
    struct typed_table *const table = &importer->table;
    const bool may_be_literal = strpbrk(table->grid.text.bytes, "{[(");
    return (may_be_literal || import(table, importer->builder, error)) &&
           fail_here(table->lines, error, "a table is over %d lines or %d KiB", GRID_MAX_ROWS,
                     GRID_MAX_SIZE / 1024);
}

bool importer_take(struct importer *importer, const char *text, struct error *error)
{
    struct grid *const grid = &importer->table.grid;
    const char *const start = past_blanks(text);
    const bool is_comment = is_directive(start), is_filler = says_nothing(start);
    const size_t gap = is_comment ? strspn(start + 1, " \t,;" JOINER_BYTES) : 0;
    const bool may_be_row =
        is_comment ? gap > 0 && is_digit(start[1 + gap + (start[1 + gap] == '.')]) : !is_filler;
    /*
     * A comment that cannot be a row is dropped, except the last before the rows, which may hold
     * their headings.
     */
    if (!may_be_row && is_comment && importer->has_rows)
        return true;
    if (!may_be_row && (is_comment || importer->is_idle)) {
        grid->line_count = importer->kept_lines;
        grid->text.size = importer->kept_size;
    }
    if (grid->line_count == GRID_MAX_ROWS || grid->text.size > GRID_MAX_SIZE)
        return refuse_size(importer, error);
    if (!grid_add_line(grid, text, importer->table.lines))
        return fail_memory(error);
    importer->is_idle = importer->is_idle && is_filler;
    importer->has_rows = importer->has_rows || (may_be_row && !is_comment);
    importer->kept_lines = may_be_row ? grid->line_count : importer->kept_lines;
    importer->kept_size = may_be_row ? grid->text.size : importer->kept_size;
    return true;
}

bool importer_finish(struct importer *importer, bool is_ours, struct error *error)
{
    struct typed_table *const table = &importer->table;
    table->is_ours = is_ours;
    table->grid.warning = (struct warning){0};
    const bool ok = importer->is_idle || import(table, importer->builder, error);
    if (ok && table->grid.warning.text && table->reading->notify)
        table->reading->notify(NOTICE_WARNING, table->lines->name, "line %" PRIu64 ": %s",
                               table->grid.warning.line, table->grid.warning.text);
    grid_clear(&table->grid);
    importer->is_idle = true;
    importer->has_rows = false;
    importer->kept_lines = importer->kept_size = 0;
    return ok;
}
