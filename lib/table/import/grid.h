/* The lines of one typed table, held until all of them can be looked at together. */
#ifndef TABLE_IMPORT_GRID_H
#define TABLE_IMPORT_GRID_H

#include <stdint.h>

#include "base/buffer.h"
#include "table/import/field.h"

enum { GRID_MAX_ROWS = 1024, GRID_MAX_SIZE = 256 * 1024 };

struct grid_row {
    uint64_t line;
    size_t offset;   /* of its text */
    bool is_comment; /* unless it turns out to be the headings, or the row of the symbol # */
    struct field *fields;
    size_t count;
};

/* Starts as all zeros. */
struct grid {
    struct buffer text; /* the lines as they came, each terminated */
    char *copy;         /* of that, for the fields */
    struct field *fields, *turned;
    size_t count;
    struct grid_row rows[GRID_MAX_ROWS];
};

static inline bool grid_is_full(const struct grid *grid)
{
    return grid->count == GRID_MAX_ROWS || grid->text.size > GRID_MAX_SIZE;
}

static inline const char *grid_text(const struct grid *grid, const struct grid_row *row)
{
    return grid->text.bytes + row->offset;
}

/* Past the end of the row, fields are empty. */
static inline struct field grid_field(const struct grid_row *row, size_t column)
{
    return column < row->count ? row->fields[column] : (struct field){.text = ""};
}

/* These two are false if memory is short. The second follows the last row, and splits them all. */
bool grid_add(struct grid *grid, const char *text, uint64_t line, bool is_comment);
bool grid_split(struct grid *grid);

/* Splits one row afresh, as fields_split does. */
void grid_split_row(const struct grid *grid, struct grid_row *row, char delimiter);

void grid_remove(struct grid *grid, size_t first, size_t count);

/*
 * Turns the last `width` fields of each row into a column, below a row of their labels: the first
 * field, or an empty one if there are no more. False if memory is short.
 */
bool grid_turn(struct grid *grid, size_t width);

/* Leaves it empty and usable. */
void grid_clear(struct grid *grid);

#endif
