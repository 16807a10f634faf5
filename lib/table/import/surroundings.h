/* Telling a typed table's data from what surrounds it: titles, headings and a total. */
#ifndef TABLE_IMPORT_SURROUNDINGS_H
#define TABLE_IMPORT_SURROUNDINGS_H

#include "table/import/columns.h"
#include "table/import/grid.h"

struct surroundings {
    uint64_t heading_line;   /* 0 if there are no headings */
    struct columns headings; /* one for each column that they cover */
    bool is_turned;          /* named symbols lay sideways */
    bool has_total;
    struct grid_row total;
};

/* Leaves only the data in a grid that has been split, upright. False if memory is short. */
bool surroundings_find(struct surroundings *around, struct grid *grid, bool may_guess);

/* Whether it is the line about its type that pandas ends a series with. */
bool is_pandas_footer(const struct grid_row *row);

#endif
