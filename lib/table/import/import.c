#include "table/import/import.h"

#include <inttypes.h>
#include <stdlib.h>

#include "table/import/column_tests.h"
#include "table/import/literal.h"
#include "table/import/notation.h"
#include "table/import/row.h"

enum { MAX_FILLERS = 8 };

struct importer {
    struct typed_table table;
    struct literal literal;
    struct row_reader rows;
    bool is_idle, has_rows;
    bool is_settled;              /* the table's shape is known, and batches are being read */
    size_t kept_lines, kept_size; /* how much is held up to the last line that may be a row */
    unsigned filler_count;        /* how many of the latest lines say nothing */
    struct error other_error;     /* of a reading that may not be the one that stands */
};

struct importer *importer_new(const struct table_reading *reading, const struct lines *lines,
                              struct table_builder *builder)
{
    struct importer *const importer = calloc(1, sizeof *importer);
    if (importer) {
        importer->table.reading = reading;
        importer->table.lines = lines;
        importer->rows.builder = builder;
        importer->is_idle = true;
    }
    return importer;
}

static void clear(struct importer *importer)
{
    grid_clear(&importer->table.grid);
    literal_clear(&importer->literal);
    row_reader_clear(&importer->rows);
    importer->is_idle = true;
    importer->has_rows = importer->is_settled = false;
    importer->kept_lines = importer->kept_size = 0;
}

void importer_free(struct importer *importer)
{
    if (importer)
        clear(importer);
    free(importer);
}

bool importer_is_idle(const struct importer *importer)
{
    return importer->is_idle;
}

static bool read_literal(struct importer *importer, const char *start, struct error *error)
{
    uint64_t line = 0;
    const char *const problem =
        literal_read(&importer->literal, &importer->table.grid, start, &line);
    return !problem || fail_at(importer->table.lines, line, error, "%s", problem);
}

/* Starts a reading of the text that is held, and goes as far as its shape. */
static bool find_shape(struct importer *importer, bool has_names, const struct splitter *padded,
                       struct error *error)
{
    struct typed_table *const table = &importer->table;
    struct grid *const grid = &table->grid;
    if (importer->rows.row_count > 0)
        builder_clear(importer->rows.builder);
    row_reader_clear(&importer->rows);
    literal_clear(&importer->literal);
    grid_restart(grid, has_names);
    table->shape = (struct shape){.symbol = NO_COLUMN};
    if (padded)
        grid->splitter = *padded;
    const bool is_list = is_list_of_values(table->reading->columns);
    if (is_list && has_names)
        grid->splitter.style = ROWS_IN_RUNS;
    const bool may_have_pattern = !padded && !is_list;
    if (!grid_open(grid) || (may_have_pattern && !grid_find_pattern(grid)))
        return fail_memory(error);
    const char *const literal = padded ? NULL : literal_find(grid);
    grid->is_literal = literal;
    if (!literal)
        grid_split_all(grid);
    else if (!read_literal(importer, literal, error))
        return false;
    return shape_find(table, error);
}

static bool read_bytes(struct importer *importer, const struct splitter *padded,
                       struct error *error)
{
    return find_shape(importer, false, padded, error) &&
           rows_read(&importer->rows, &importer->table, error);
}

/* What the lines of a table would mean if uniq -c printed them. */
struct uniq {
    enum padding padding;
    struct splitter splitter;
    bool has_bytes, is_from_od;
};

static bool examine_uniq(struct importer *importer, struct uniq *uniq, struct error *error)
{
    struct typed_table *const table = &importer->table;
    const struct grid *const grid = &table->grid;
    const struct columns *const given = table->reading->columns;
    *uniq = (struct uniq){0};
    if (table->is_ours || !has_counts(table) ||
        (given && (given->count != 2 || given->each[0] != COLUMN_COUNT ||
                   !is_among(given->each[1], MEANS_SYMBOL))))
        return true;
    uniq->padding = splitter_for_padding(grid, &uniq->splitter);
    if (uniq->padding == NOT_PADDED)
        return true;
    if (!find_shape(importer, false, &uniq->splitter, error))
        return false;
    uniq->is_from_od = table->shape.is_from_od && uniq->splitter.aligned_width == 4;
    uniq->has_bytes = true;
    for (size_t i = 0; i < grid->count && !table->shape.is_from_od; i++)
        if (grid->rows[i].count > 1 &&
            !is_byte_symbol(grid->rows[i].fields[1], table->shape.notation))
            uniq->has_bytes = false;
    /* Many programs pad a symbol's number to four places, so there it takes words to show uniq. */
    if (uniq->padding == BSD_PADDING && !given && !uniq->is_from_od &&
        2 * column_count(grid, 1, DIGIT_LED) > grid->count)
        *uniq = (struct uniq){0};
    return true;
}

/*
 * The sample was split before its shape was known, so its text is split again, as the first batch.
 */
static bool read_names(struct importer *importer, struct error *error)
{
    struct typed_table *const table = &importer->table;
    struct grid *const grid = &table->grid;
    if (!importer->rows.builder->is_named)
        builder_use_names(importer->rows.builder);
    importer->is_settled = true;
    if (grid->is_literal || table->shape.around.is_turned || grid->count == 0)
        return rows_read(&importer->rows, table, error);
    grid->used_size = (size_t)(grid->rows[0].text - grid->masked);
    return true;
}

/* After the 259 symbols failed with `error`, reads the table as one of names, if it needs them. */
static bool try_names(struct importer *importer, const struct uniq *uniq, struct error *error)
{
    struct typed_table *const table = &importer->table;
    const struct columns *const given = table->reading->columns;
    if (table->is_ours || error->is_out_of_memory || columns_have(given, MEANS_DIGITS))
        return false;
    const bool has_shape =
        find_shape(importer, true, uniq->padding ? &uniq->splitter : NULL, &importer->other_error);
    const enum need need = names_need(table);
    if (need == NAMES_UNDECIDED)
        error_append(error, has_counts(table) ? "; for named symbols, use " COLUMNS_ADVICE
                                                "=name,count or =count,name"
                                              : "; for named symbols, use " COLUMNS_ADVICE
                                                "=name,length or =name,code");
    if (need != NAMES_NEEDED && (has_shape || !importer->other_error.is_out_of_memory))
        return false;
    if (!table->reading->accepts_names) {
        error_append(error, "; a code of named symbols serves --raw --table alone");
        return false;
    }
    if (!has_shape)
        *error = importer->other_error;
    return has_shape && read_names(importer, error);
}

/* Chooses how to read the table. One of the 259 symbols is then read whole. */
static bool settle(struct importer *importer, struct error *error)
{
    struct typed_table *const table = &importer->table;
    struct uniq uniq;
    if (!examine_uniq(importer, &uniq, error))
        return false;
    if (importer->rows.builder->is_named ||
        columns_have(table->reading->columns, 1 << COLUMN_NAME)) {
        if (table->is_ours && !importer->rows.builder->is_named)
            return fail(error, table->lines->name,
                        "--columns asks for named symbols, but this table is of version 1");
        return find_shape(importer, true, uniq.padding ? &uniq.splitter : NULL, error) &&
               read_names(importer, error);
    }
    bool ok = !uniq.is_from_od && read_bytes(importer, NULL, error);
    /* Two columns of uniq's width are more likely a program's "%7d %7d". */
    const bool shows_uniq =
        uniq.padding == GNU_PADDING && uniq.splitter.aligned_width != GNU_PADDING;
    const bool is_sure = ok && (!*table->grid.warning.text || !shows_uniq);
    if (uniq.has_bytes && !is_sure)
        ok = read_bytes(importer, &uniq.splitter, error);
    else if (!ok)
        return try_names(importer, &uniq, error);
    return ok &&
           (grid_is_spent(&table->grid) ||
            fail_here(table->lines, error,
                      "a table is over %d lines or %d KiB, which only one of named symbols may be",
                      GRID_MAX_ROWS, GRID_MAX_SIZE / 1024));
}

static bool read_batch(struct importer *importer, struct error *error)
{
    struct typed_table *const table = &importer->table;
    struct grid *const grid = &table->grid;
    if (!grid_open(grid))
        return fail_memory(error);
    if (grid->is_literal) {
        if (!read_literal(importer, grid->text.bytes, error))
            return false;
        if (table->shape.repeats)
            grid_unfold(grid, table->shape.width);
    } else {
        grid_split_batch(grid);
        grid_remove_comments(grid);
        if (grid_is_spent(grid) && grid->count > 0 &&
            is_pandas_footer(&grid->rows[grid->count - 1]))
            grid->count--;
    }
    if (grid->used_size == 0)
        return fail_at(table->lines, grid->lines[0].number, error,
                       "a row is too long, or a quote is never closed");
    return rows_read(&importer->rows, table, error);
}

/* Reads the text that is held: all of it if it is whole, and otherwise enough to make room. */
static bool read_held(struct importer *importer, struct error *error)
{
    struct grid *const grid = &importer->table.grid;
    if (!importer->is_settled) {
        if (!settle(importer, error))
            return false;
    } else if (!read_batch(importer, error)) {
        return false;
    }
    while (!grid_is_spent(grid)) {
        if (grid->used_size == grid->text.size)
            return fail_here(importer->table.lines, error, "there is no row in %d lines",
                             GRID_MAX_ROWS);
        grid_drop(grid, grid->used_size);
        if (!grid->is_whole && !grid_is_full(grid))
            return true;
        if (!read_batch(importer, error))
            return false;
    }
    return rows_finish(&importer->rows, &importer->table, error);
}

/*
 * Says whether a line is worth holding. A comment that cannot be a row is not, except the last
 * before the rows, which may hold their headings. Nor are more than a few empty lines together.
 */
static bool sift(struct importer *importer, const char *text, bool *may_be_row)
{
    struct grid *const grid = &importer->table.grid;
    const char *const start = past_blanks(text);
    const bool is_comment = is_comment_line(start, false),
               is_filler = says_nothing(start) && !strpbrk(start, DIGITS);
    const size_t gap = is_comment ? strspn(start + 1, " \t,;" JOINER_BYTES) : 0;
    *may_be_row =
        is_comment ? gap > 0 && is_digit(start[1 + gap + (start[1 + gap] == '.')]) : !is_filler;
    if (is_comment && comment_may_be_string(start))
        *may_be_row = *may_be_row || importer->has_rows || !is_comment_line(start, true);
    importer->filler_count = is_filler ? MIN(importer->filler_count + 1, MAX_FILLERS + 1) : 0;
    if (!*may_be_row && is_comment)
        comment_note(&grid->comment, start, importer->table.lines->number);
    if (!*may_be_row && importer->has_rows)
        return !is_comment && importer->filler_count <= MAX_FILLERS;
    if (!*may_be_row && (is_comment || importer->is_idle)) {
        grid->line_count = importer->kept_lines;
        grid->text.size = importer->kept_size;
    }
    importer->is_idle = importer->is_idle && is_filler;
    importer->has_rows = importer->has_rows || (*may_be_row && !is_comment);
    return true;
}

bool importer_add_line(struct importer *importer, const char *text, bool is_ours,
                       struct error *error)
{
    struct typed_table *const table = &importer->table;
    struct grid *const grid = &table->grid;
    bool may_be_row = true;
    if (table->lines->is_part) {
        text += grid->is_cut ? 0 : byte_order_mark_size(text);
        importer->is_idle = false;
        importer->has_rows = true;
    } else if (!sift(importer, text, &may_be_row)) {
        return true;
    }
    table->is_ours = importer->is_settled ? table->is_ours : is_ours;
    if (grid_is_full(grid) && !read_held(importer, error))
        return false;
    if (!grid_add_line(grid, text, table->lines))
        return fail_memory(error);
    importer->kept_lines = may_be_row ? grid->line_count : importer->kept_lines;
    importer->kept_size = may_be_row ? grid->text.size : importer->kept_size;
    return true;
}

static void show_warning(const struct typed_table *table, uint64_t line, const char *text)
{
    if (table->reading->notify)
        table->reading->notify(NOTICE_WARNING, table->lines->name, "line %" PRIu64 ": %s", line,
                               text);
}

bool importer_finish(struct importer *importer, bool is_ours, struct error *error)
{
    struct typed_table *const table = &importer->table;
    table->is_ours = importer->is_settled ? table->is_ours : is_ours;
    table->grid.is_whole = true;
    const bool ok = importer->is_idle || read_held(importer, error);
    if (ok && importer->rows.empty_line > 0)
        show_warning(table, importer->rows.empty_line,
                     "the symbol is empty, so this row is skipped");
    if (ok && *table->grid.warning.text)
        show_warning(table, table->grid.warning.line, table->grid.warning.text);
    clear(importer);
    return ok;
}
