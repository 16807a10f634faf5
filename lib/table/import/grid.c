#include "table/import/grid.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "table/import/name.h"
#include "table/import/weight.h"

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static size_t count_line_ends(const char *text, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += (size_t)(text[i] == '\n') + (text[i] == '\r');
    return count;
}

size_t grid_count_numbers(const struct grid_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += is_numeric(row->fields[i].text);
    return count;
}

void grid_warn(struct grid *grid, uint64_t line, const char *format, ...)
{
    if (*grid->warning.text)
        return;
    grid->warning.line = line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(grid->warning.text, sizeof grid->warning.text, format, arguments);
    va_end(arguments);
}

bool grid_add_line(struct grid *grid, const char *text, const struct lines *lines)
{
    if (grid->is_cut) {
        grid->text.size--;
        grid->line_count--;
    } else if (grid->line_count > 0) {
        grid->text.bytes[grid->text.size - 1] = lines->follows_cr ? '\r' : '\n';
    }
    grid->lines[grid->line_count++] = (struct grid_line){lines->number, lines->after_cr};
    grid->is_cut = lines->goes_on;
    grid->has_lf = grid->has_lf || !(lines->after_cr || lines->unfinished || lines->goes_on);
    return buffer_append(&grid->text, text, strlen(text) + 1);
}

void grid_restart(struct grid *grid, bool has_names)
{
    free(grid->model);
    grid->model = NULL;
    grid->has_names = has_names;
    grid->is_literal = false;
    grid->splitter = (struct splitter){0};
    grid->warning.text[0] = '\0';
}

static void free_copies(struct grid *grid)
{
    free(grid->masked);
    free(grid->copy);
    free(grid->fields);
    grid->masked = grid->copy = NULL;
    grid->fields = NULL;
    grid->room = 0;
}

static bool make_room(struct grid *grid)
{
    if (grid->room >= grid->text.size)
        return true;
    free_copies(grid);
    grid->masked = malloc(grid->text.room);
    grid->copy = calloc(1, grid->text.room + SYMBOL_NAME_PADDING);
    grid->fields = malloc((grid->text.room + 1) * sizeof *grid->fields);
    grid->room = grid->masked && grid->copy && grid->fields ? grid->text.room : 0;
    return grid->room > 0;
}

/* CSV writes the symbol for a newline as a line end between two quotes. */
static void mask_quoted_line_ends(char *text)
{
    for (char *at = strchr(text, '"'); at; at = strchr(at + 1, '"'))
        if (is_line_end(at[1]) && at[2] == '"' && strchr(",;\t\r\n", at[3]) &&
            (at == text || strchr(",;\t\r\n", at[-1])))
            at[1] = SYMBOL_MASK;
}

/* The quote that closes a cell of CSV, whatever lines it spans; or NULL, or the end of the text. */
static char *cell_end(char *cell, char delimiter)
{
    char *at = cell + 1;
    for (; *at && (at[0] != '"' || at[1] == '"'); at += 1 + (*at == '"'))
        if (at - cell > 2 * (ptrdiff_t)SYMBOL_NAME_MAX_SIZE)
            return NULL;
    return !*at || !at[1] || at[1] == delimiter || is_line_end(at[1]) ? at : NULL;
}

/*
 * A name in quotes may span lines. But if one of those was dropped as a comment, the name would be
 * wrong, so then its lines are left apart, to be refused.
 */
static void mask_quoted_cells(struct grid *grid)
{
    const char delimiter = grid->splitter.delimiter;
    char *const text = grid->masked;
    size_t line = 0, counted = 0;
    for (char *at = strchr(text, '"'); at; at = strchr(at + 1, '"')) {
        const bool starts_cell = at == text || at[-1] == delimiter || is_line_end(at[-1]);
        /* Our own rows, which have tabs, quote nothing. */
        const bool is_own = delimiter == '\t' && at[strcspn(at, "\t\r\n")] == '\t';
        char *const end = starts_cell && !is_own ? cell_end(at, delimiter) : NULL;
        if (!end)
            continue;
        const size_t offset = (size_t)(at - text);
        if (!*end) {
            grid->safe_size = offset;
            return;
        }
        line += count_line_ends(grid->text.bytes + counted, offset - counted);
        counted = offset;
        const size_t spanned = count_line_ends(grid->text.bytes + offset, (size_t)(end - at));
        if (grid->lines[line + spanned].number - grid->lines[line].number == spanned)
            for (; at < end; at++)
                *at = (char)(is_line_end(*at) ? SYMBOL_MASK : *at);
        at = end;
    }
}

static void replace_all(char *text, char from, char to)
{
    for (char *at = strchr(text, from); at; at = strchr(at + 1, from))
        *at = to;
}

bool grid_open(struct grid *grid)
{
    /* Where every line ends in a CR alone, that is how a newline is written. */
    if (!grid->has_lf && !strchr(grid->text.bytes, '\n'))
        replace_all(grid->text.bytes, '\r', '\n');
    if (!make_room(grid))
        return false;
    grid_reopen(grid);
    return true;
}

void grid_reopen(struct grid *grid)
{
    grid->count = 0;
    grid->has_headings = false;
    if (grid->is_literal)
        return;
    memcpy(grid->masked, grid->text.bytes, grid->text.size);
    grid->safe_size = grid->text.size - 1;
    if (grid->splitter.style == ROWS_PADDED) {
        replace_all(grid->masked, '\r', SYMBOL_MASK);
        return;
    }
    mask_quoted_line_ends(grid->masked);
    if (grid->model)
        pattern_mask(&grid->pattern, grid->masked);
    else if (grid->splitter.style == ROWS_DELIMITED)
        mask_quoted_cells(grid);
}

bool grid_find_pattern(struct grid *grid)
{
    char *const model = strdup(grid->masked);
    if (!model)
        return false;
    /* Among words, a row that starts with blanks has more likely lost its name. */
    const size_t least = grid->has_names ? grid->line_count / 2 + 1 : 1;
    if (pattern_find(&grid->pattern, model, grid->has_names) < least) {
        free(model);
        return true;
    }
    grid->model = model;
    pattern_mask(&grid->pattern, grid->masked);
    return true;
}

/* A field's masks are in the same order as in the line, and none is further left there. */
static void unmask(const struct grid *grid, struct field *field)
{
    const char *mask = grid->masked + (field->text - grid->copy);
    for (char *at = strchr(field->text, SYMBOL_MASK); at; at = strchr(at + 1, SYMBOL_MASK)) {
        mask = strchr(mask, SYMBOL_MASK);
        *at = grid->text.bytes[mask++ - grid->masked];
    }
}

/* Gives the row room for its fields, and returns a copy of its text to cut them from. */
static char *copy_row(const struct grid *grid, struct grid_row *row)
{
    const size_t offset = (size_t)(row->text - grid->masked);
    row->fields = grid->fields + offset;
    return memcpy(grid->copy + offset, row->text, strlen(row->text) + 1);
}

static void finish_row(const struct grid *grid, struct grid_row *row, bool has_masks)
{
    while (row->count > 0 && !*row->fields[row->count - 1].text)
        row->count--;
    for (size_t i = 0; has_masks && i < row->count; i++)
        unmask(grid, &row->fields[i]);
}

void grid_split_row(const struct grid *grid, struct grid_row *row, char delimiter)
{
    char *const text = copy_row(grid, row);
    row->count = fields_split(text, delimiter, row->fields);
    finish_row(grid, row, true);
}

void grid_resplit_row(const struct grid *grid, struct grid_row *row)
{
    char *const text = copy_row(grid, row);
    row->count = splitter_split(&grid->splitter, text, row->fields);
    finish_row(grid, row, strchr(row->text, SYMBOL_MASK));
}

/* Makes rows from a run, while there is room and they start before `stop`. Returns what is left. */
static char *split_run(struct grid *grid, struct grid_row line, const char *stop)
{
    char *const text = copy_row(grid, &line);
    char *at = past_blanks(text);
    while (*at && at < stop && grid->count < GRID_MAX_ROWS) {
        struct grid_row *const row = &grid->rows[grid->count++];
        *row = line;
        row->fields += at - text;
        for (; row->count < grid->splitter.run_width && *at; row->count++)
            row->fields[row->count] = splitter_take(
                &grid->splitter, &at, row->count > 0 ? &row->fields[row->count - 1] : NULL);
        finish_row(grid, row, true);
    }
    return at;
}

/* Ends the line at that offset, and makes a row of it that has no fields yet. Returns its size. */
static size_t take_line(struct grid *grid, size_t offset, size_t *line, struct grid_row *row)
{
    char *const text = grid->masked + offset;
    const size_t size = strcspn(text, "\r\n");
    *row = (struct grid_row){.line = grid->lines[*line].number, .text = text};
    if (memchr(text, SYMBOL_MASK, size))
        *line += count_line_ends(grid->text.bytes + offset, size);
    row->ends_in_crlf = grid->lines[(*line)++].ends_in_crlf;
    text[size] = '\0';
    return size;
}

/* A word may look like a fence of Markdown, but then its count follows it. */
static bool is_filler(const struct grid *grid, const char *text, size_t size)
{
    return !(grid->has_names && size > 0 && is_digit(text[size - 1])) &&
           says_nothing(past_blanks(text));
}

static void split(struct grid *grid, bool is_batch)
{
    const bool holds_back = is_batch && !grid->is_whole;
    grid->used_size = 0;
    for (size_t line = 0; line < grid->line_count && grid->count < GRID_MAX_ROWS;) {
        struct grid_row row;
        const size_t size = take_line(grid, grid->used_size, &line, &row);
        const size_t end = grid->used_size + size;
        const bool is_unsafe = holds_back && end >= grid->safe_size;
        const bool is_rest = grid->used_size == 0 && grid->starts_within;
        row.is_comment = !is_rest && is_comment_line(past_blanks(row.text), grid->has_names);
        /* In the sample, the cells that span lines may not be known yet. */
        if (row.is_comment && grid->has_names && (is_batch || !comment_may_be_string(row.text)))
            comment_note(&grid->comment, past_blanks(row.text), row.line);
        const bool is_row = is_rest || !is_filler(grid, row.text, size);
        if (is_batch && grid->splitter.style == ROWS_IN_RUNS && is_row && !row.is_comment) {
            const size_t margin = is_unsafe ? MIN(end, NAME_TEXT_MAX_SIZE + 1024) : 0;
            const char *const rest = split_run(grid, row, grid->copy + end - margin);
            if (*rest) {
                grid->used_size = (size_t)(rest - grid->copy);
                return;
            }
        } else if (is_row && !is_unsafe) {
            grid_resplit_row(grid, &row);
            grid->rows[grid->count++] = row;
        }
        if (is_unsafe)
            return;
        grid->used_size = end + 1;
    }
}

void grid_split_all(struct grid *grid)
{
    split(grid, false);
}

void grid_split_batch(struct grid *grid)
{
    split(grid, true);
}

void grid_drop(struct grid *grid, size_t size)
{
    if (size == 0)
        return;
    char *const text = grid->text.bytes;
    const size_t lines = count_line_ends(text, size);
    grid->starts_within = !is_line_end(text[size - 1]);
    grid->line_count -= lines;
    grid->text.size -= size;
    memmove(grid->lines, grid->lines + lines, grid->line_count * sizeof *grid->lines);
    memmove(text, text + size, grid->text.size);
}

void grid_remove(struct grid *grid, size_t first, size_t count)
{
    grid->count -= count;
    memmove(grid->rows + first, grid->rows + first + count,
            (grid->count - first) * sizeof *grid->rows);
}

void grid_remove_comments(struct grid *grid)
{
    size_t kept = 0;
    for (size_t i = 0; i < grid->count; i++)
        if (!grid->rows[i].is_comment)
            grid->rows[kept++] = grid->rows[i];
    grid->count = kept;
}

void grid_unfold(struct grid *grid, size_t width)
{
    for (size_t i = 0; i < grid->count && i + 1 < GRID_MAX_ROWS; i++) {
        struct grid_row *const row = &grid->rows[i];
        if (row->count <= width)
            continue;
        grid->count = MIN(grid->count + 1, GRID_MAX_ROWS);
        memmove(row + 1, row, (grid->count - i - 1) * sizeof *row);
        row[0].count = width;
        row[1].count -= width;
        row[1].fields += width;
    }
}

bool grid_turn(struct grid *grid, size_t width)
{
    const size_t height = grid->count;
    free(grid->turned);
    grid->turned = malloc((width + 1) * height * sizeof *grid->turned);
    if (!grid->turned)
        return false;
    for (size_t i = 0; i < height; i++) {
        const struct grid_row *const row = &grid->rows[i];
        grid->turned[i] = grid_field(row, row->count > width ? 0 : row->count);
        const struct field *field = row->fields + row->count - width;
        for (size_t j = 1; j <= width; j++, field++)
            grid->turned[j * height + i] = (struct field){
                .text = field->text, .quoted = field->quoted, .escapes = field->escapes};
    }
    const struct grid_row first = grid->rows[0];
    for (grid->count = 0; grid->count <= width; grid->count++)
        grid->rows[grid->count] = (struct grid_row){.line = first.line,
                                                    .text = first.text,
                                                    .fields = grid->turned + grid->count * height,
                                                    .count = height};
    return true;
}

void grid_clear(struct grid *grid)
{
    grid_restart(grid, false);
    free_copies(grid);
    free(grid->text.bytes);
    free(grid->turned);
    grid->text = (struct buffer){0};
    grid->turned = NULL;
    grid->line_count = grid->count = 0;
    grid->comment.line = 0;
    grid->has_lf = grid->is_cut = grid->starts_within = grid->is_whole = false;
}
