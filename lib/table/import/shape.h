/* The first step in reading a typed table: working out which column holds what. */
#ifndef TABLE_IMPORT_SHAPE_H
#define TABLE_IMPORT_SHAPE_H

#include "io/lines.h"
#include "table/import/layout.h"
#include "table/reader.h"

#define NO_COLUMN SIZE_MAX
#define COLUMNS_ADVICE "huff-table --columns"

struct shape {
    struct layout layout;
    size_t symbol, value, word; /* columns; the value is the count or the length */
    enum column notation;       /* of the symbols */
    bool digits_are_characters;
    size_t width;  /* how many columns are accounted for */
    bool repeats;  /* a row holds several groups of that width */
    bool is_share; /* the values may have been rounded */
};

/* What both steps work with. */
struct typed_table {
    const struct table_reading *reading;
    const struct lines *lines; /* for messages */
    bool is_ours;              /* it is in a stream, or follows rows that our tools wrote */
    struct grid grid;
    struct shape shape;
    const char *doubt; /* the first, for a warning if the table can be read; or NULL */
    uint64_t doubt_line;
};

/* Leaves only rows of data in the grid, which must have been split. */
bool shape_find(struct typed_table *table, struct error *error);

/* Notes a reading that is possible but not certain. */
void shape_doubt(struct typed_table *table, uint64_t line, const char *doubt);

#endif
