#include "table/import/grid.h"

#include <stdlib.h>
#include <string.h>

bool grid_add(struct grid *grid, const char *text, uint64_t line, bool is_comment)
{
    grid->rows[grid->count++] =
        (struct grid_row){.line = line, .offset = grid->text.size, .is_comment = is_comment};
    return buffer_append(&grid->text, text, strlen(text) + 1) && buffer_append(&grid->text, "", 1);
}

void grid_split_row(const struct grid *grid, struct grid_row *row, char delimiter)
{
    const char *const text = grid_text(grid, row);
    row->fields = grid->fields + row->offset;
    row->count = fields_split(memcpy(grid->copy + row->offset, text, strlen(text) + 1), delimiter,
                              row->fields);
    while (row->count > 0 && !*row->fields[row->count - 1].text)
        row->count--;
}

bool grid_split(struct grid *grid)
{
    grid->copy = malloc(grid->text.size);
    grid->fields = malloc(grid->text.size * sizeof *grid->fields);
    for (size_t i = 0; grid->copy && grid->fields && i < grid->count; i++) {
        const char *text = grid_text(grid, &grid->rows[i]);
        text += strspn(text, " \t");
        grid_split_row(grid, &grid->rows[i], *text == '|' && strchr(text + 1, '|') ? '|' : '\0');
    }
    return grid->copy && grid->fields;
}

void grid_remove(struct grid *grid, size_t first, size_t count)
{
    grid->count -= count;
    memmove(grid->rows + first, grid->rows + first + count,
            (grid->count - first) * sizeof *grid->rows);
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
        for (size_t j = 0; j < width; j++)
            grid->turned[(j + 1) * height + i] =
                (struct field){.text = row->fields[row->count - width + j].text,
                               .quoted = row->fields[row->count - width + j].quoted};
    }
    const struct grid_row first = grid->rows[0];
    for (grid->count = 0; grid->count <= width; grid->count++)
        grid->rows[grid->count] = (struct grid_row){first.line, first.offset, false,
                                                    grid->turned + grid->count * height, height};
    return true;
}

void grid_clear(struct grid *grid)
{
    free(grid->text.bytes);
    free(grid->copy);
    free(grid->fields);
    free(grid->turned);
    grid->text = (struct buffer){0};
    grid->copy = NULL;
    grid->fields = grid->turned = NULL;
    grid->count = 0;
}
