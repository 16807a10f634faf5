/* Telling a typed table's data from what surrounds it: titles, headings and a total. */
#ifndef TABLE_IMPORT_SURROUNDINGS_H
#define TABLE_IMPORT_SURROUNDINGS_H

#include "table/import/columns.h"
#include "table/import/grid.h"

struct surroundings {
    uint64_t heading_line;   /* 0 if there are no headings */
    struct columns headings; /* one for each column that they cover */
    bool has_total;
    struct grid_row total;
};

/* Leaves only the data in a grid that has been split, upright. False if memory is short. */
bool surroundings_find(struct surroundings *around, struct grid *grid, bool may_guess);

#endif
