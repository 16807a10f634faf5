#include "table/import/grid.h"

#include <stdlib.h>

#include "table/directive.h"
#include "table/import/pattern.h"

bool grid_add_line(struct grid *grid, const char *text, const struct lines *lines)
{
    const bool is_first = grid->line_count == 0;
    grid->line_numbers[grid->line_count++] = lines->number;
    grid->has_lf = grid->has_lf || !(lines->after_cr || lines->unfinished);
    if (!is_first)
        grid->text.bytes[grid->text.size - 1] = lines->follows_cr ? '\r' : '\n';
    return buffer_append(&grid->text, text, strlen(text) + 1);
}

bool grid_open(struct grid *grid, bool has_symbols)
{
    char *const text = grid->text.bytes;
    const size_t size = grid->text.size;
    /* Where every line ends in a CR alone, that is how a newline is written. */
    if (!grid->has_lf && !strchr(text, '\n'))
        for (char *end = text; (end = strchr(end, '\r'));)
            *end = '\n';
    grid->masked = malloc(size);
    grid->copy = malloc(size);
    grid->fields = malloc((size + 1) * sizeof *grid->fields);
    if (!grid->masked || !grid->copy || !grid->fields)
        return false;
    memcpy(grid->masked, text, size);
    if (has_symbols)
        pattern_mask_symbols(text, grid->masked);
    return true;
}

void grid_split_row(const struct grid *grid, struct grid_row *row, char delimiter)
{
    const size_t offset = (size_t)(row->text - grid->masked);
    row->fields = grid->fields + offset;
    row->count = fields_split(memcpy(grid->copy + offset, row->text, strlen(row->text) + 1),
                              delimiter, row->fields);
    while (row->count > 0 && !*row->fields[row->count - 1].text)
        row->count--;
    /* The masks are in the fields in the same order as in the line. */
    const char *mask = row->text;
    for (size_t i = 0; i < row->count; i++)
        for (char *at = row->fields[i].text; (at = strchr(at, SYMBOL_MASK)); at++, mask++) {
            mask = strchr(mask, SYMBOL_MASK);
            *at = grid->text.bytes[mask - grid->masked];
        }
}

void grid_split(struct grid *grid)
{
    size_t line = 0;
    for (char *text = grid->masked, *end = NULL; line < grid->line_count; text = end + 1) {
        struct grid_row *const row = &grid->rows[grid->count];
        *row = (struct grid_row){.line = grid->line_numbers[line++], .text = text};
        for (end = text; *end && !is_one_of(*end, "\r\n"); end++)
            line += is_one_of(grid->text.bytes[end - grid->masked], "\r\n");
        *end = '\0';
        const char *const start = past_blanks(text);
        if (says_nothing(start))
            continue;
        row->is_comment = is_directive(start);
        grid_split_row(grid, row, *start == '|' && strchr(start + 1, '|') ? '|' : '\0');
        grid->count++;
    }
}

void grid_remove(struct grid *grid, size_t first, size_t count)
{
    grid->count -= count;
    memmove(grid->rows + first, grid->rows + first + count,
            (grid->count - first) * sizeof *grid->rows);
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
    grid->turned = malloc((width + 1) * height * sizeof *grid->turned);
    if (!grid->turned)
        return false;
    for (size_t i = 0; i < height; i++) {
        const struct grid_row *const row = &grid->rows[i];
        grid->turned[i] = grid_field(row, row->count > width ? 0 : row->count);
        const struct field *field = row->fields + row->count - width;
        for (size_t j = 1; j <= width; j++, field++)
            grid->turned[j * height + i] = (struct field){field->text, field->quoted, '\0', false};
    }
    const struct grid_row first = grid->rows[0];
    for (grid->count = 0; grid->count <= width; grid->count++)
        grid->rows[grid->count] = (struct grid_row){first.line, first.text, false,
                                                    grid->turned + grid->count * height, height};
    return true;
}

void grid_clear(struct grid *grid)
{
    free(grid->text.bytes);
    free(grid->masked);
    free(grid->copy);
    free(grid->fields);
    free(grid->turned);
    grid->text = (struct buffer){0};
    grid->masked = grid->copy = NULL;
    grid->fields = grid->turned = NULL;
    grid->line_count = grid->count = 0;
    grid->has_lf = grid->has_headings = false;
}
