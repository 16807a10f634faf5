/* Tables written as JSON or as Python literals: an object, a list of pairs or a list of records. */
#ifndef TABLE_IMPORT_LITERAL_H
#define TABLE_IMPORT_LITERAL_H

#include "table/import/grid.h"

/* Where in the grid's text a literal opens, or NULL if the text is lines of rows. */
const char *literal_find(const struct grid *grid);

/* Makes the grid's rows from it. Returns NULL, or what is wrong and on which line. */
const char *literal_read(struct grid *grid, const char *start, uint64_t *line);

#endif
