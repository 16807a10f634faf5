/*
 * A typed table, or as much of it as fits: first as its text, and then as rows of fields. A longer
 * table passes through in batches: the text of the rows that were read is dropped, and more is
 * added.
 */
#ifndef TABLE_IMPORT_GRID_H
#define TABLE_IMPORT_GRID_H

#include "base/buffer.h"
#include "base/compiler.h"
#include "io/lines.h"
#include "table/import/comment.h"
#include "table/import/pattern.h"
#include "table/import/splitter.h"

enum { GRID_MAX_ROWS = 4096, GRID_MAX_SIZE = 256 * 1024 };

struct grid_row {
    uint64_t line;
    const char *text; /* terminated, and with its symbols masked */
    struct field *fields;
    size_t count;
    bool is_comment; /* unless it turns out to be the headings, or the row of the symbol # */
    bool ends_in_crlf;
};

struct grid_line {
    uint64_t number;
    bool ends_in_crlf;
};

/* Starts as all zeros. */
struct grid {
    struct buffer text; /* the lines, with a CR or LF between them; terminated */
    bool has_lf;        /* some line ended in an LF alone */
    bool is_cut;        /* the last line is a part, and goes on */
    bool starts_within; /* the first line is the rest of one that is partly read */
    bool is_whole;      /* the table ends where the text does */
    size_t line_count;
    struct grid_line lines[GRID_MAX_ROWS];

    /* How the text is cut. These last from one batch to the next. */
    bool has_names;
    bool is_literal;
    struct splitter splitter;
    struct pattern pattern;
    char *model; /* the text that the pattern points into; NULL if there is no pattern */

    size_t room;         /* for how much text the next three are */
    char *masked, *copy; /* copies of the text: for the rows, and padded for their fields */
    struct field *fields, *turned;
    size_t safe_size; /* of the text that more text cannot give another meaning */
    size_t used_size; /* of the text that the rows were made from */

    bool has_headings; /* the first row is known to hold headings */
    struct warning {   /* of a reading that is not certain. Only the first is shown */
        uint64_t line;
        char text[512]; /* empty if there is none */
    } warning;
    struct noted_comment comment;
    size_t count;
    struct grid_row rows[GRID_MAX_ROWS];
};

/* Past the end of the row, fields are empty. */
static inline struct field grid_field(const struct grid_row *row, size_t column)
{
    return column < row->count ? row->fields[column] : (struct field){.text = ""};
}

/* How many of its fields are numbers. */
size_t grid_count_numbers(const struct grid_row *row);

static inline bool grid_is_full(const struct grid *grid)
{
    return grid->line_count == GRID_MAX_ROWS || grid->text.size > GRID_MAX_SIZE;
}

/* Whether the rows are the table's last. */
static inline bool grid_is_spent(const struct grid *grid)
{
    return grid->is_whole && grid->used_size == grid->text.size;
}

void grid_warn(struct grid *grid, uint64_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Adds the latest line, or part of one. False if memory is short. */
bool grid_add_line(struct grid *grid, const char *text, const struct lines *lines);

/* Forgets how the text was cut, so that another reading can be tried. */
void grid_restart(struct grid *grid, bool has_names);

/* Forgets the rows, and readies the text to be cut. False if memory is short. */
bool grid_open(struct grid *grid);

/* The same for text that has not changed, which takes no memory. */
void grid_reopen(struct grid *grid);

/* In a grid just opened, looks for a pattern and masks its symbols. False if memory is short. */
bool grid_find_pattern(struct grid *grid);

/*
 * grid_split_all makes a row of each line that says something. grid_split_batch leaves for later
 * what the text that is still to come may change, and makes several rows of a run.
 */
void grid_split_all(struct grid *grid);
void grid_split_batch(struct grid *grid);

/* Splits one row afresh: with the grid's splitter, or at a delimiter as in fields_split. */
void grid_resplit_row(const struct grid *grid, struct grid_row *row);
void grid_split_row(const struct grid *grid, struct grid_row *row, char delimiter);

/* Drops that much of the text from its start. Call grid_open next. */
void grid_drop(struct grid *grid, size_t size);

void grid_remove(struct grid *grid, size_t first, size_t count);
void grid_remove_comments(struct grid *grid);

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
