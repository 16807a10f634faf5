/* One typed table: first as its text, and then as rows of fields. */
#ifndef TABLE_IMPORT_GRID_H
#define TABLE_IMPORT_GRID_H

#include "base/buffer.h"
#include "io/lines.h"
#include "table/import/field.h"

enum { GRID_MAX_ROWS = 4096, GRID_MAX_SIZE = 256 * 1024 };

struct grid_row {
    uint64_t line;
    const char *text; /* terminated, and with its symbols masked */
    bool is_comment;  /* unless it turns out to be the headings, or the row of the symbol # */
    struct field *fields;
    size_t count;
};

/* Starts as all zeros. */
struct grid {
    struct buffer text; /* the lines, with a CR or LF between them; terminated */
    bool has_lf;        /* some line ended in an LF alone */
    size_t line_count;
    uint64_t line_numbers[GRID_MAX_ROWS];
    char *masked, *copy; /* copies of the text: for the rows, and for their fields */
    struct field *fields, *turned;
    bool has_headings; /* the first row is known to hold headings */
    struct warning {   /* of a reading that is not certain. Only the first is shown */
        const char *text;
        uint64_t line;
    } warning;
    size_t count;
    struct grid_row rows[GRID_MAX_ROWS];
};

/* Past the end of the row, fields are empty. */
static inline struct field grid_field(const struct grid_row *row, size_t column)
{
    return column < row->count ? row->fields[column] : (struct field){.text = ""};
}

static inline void grid_warn(struct grid *grid, uint64_t line, const char *text)
{
    grid->warning = grid->warning.text ? grid->warning : (struct warning){text, line};
}

/* Both return false if memory is short. Call grid_open after the last line has been added. */
bool grid_add_line(struct grid *grid, const char *text, const struct lines *lines);
bool grid_open(struct grid *grid, bool has_symbols);

/*
 * grid_split makes a row of each line that says something. grid_split_row splits one row afresh, at
 * a delimiter as in fields_split.
 */
void grid_split(struct grid *grid);
void grid_split_row(const struct grid *grid, struct grid_row *row, char delimiter);

void grid_remove(struct grid *grid, size_t first, size_t count);

/* Cuts rows that hold several groups of `width` fields into a row for each, as many as fit. */
void grid_unfold(struct grid *grid, size_t width);

/*
 * Turns the last `width` fields of each row into a column, below a row of their labels: the first
 * field, or an empty one if there are no more. False if memory is short.
 */
bool grid_turn(struct grid *grid, size_t width);

/* Leaves it empty and usable. */
void grid_clear(struct grid *grid);

#endif
