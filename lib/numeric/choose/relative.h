/* Finding the columns that follow an earlier column, as green follows red in a picture. */
#ifndef NUMERIC_CHOOSE_RELATIVE_H
#define NUMERIC_CHOOSE_RELATIVE_H

#include "numeric/arena.h"
#include "numeric/format.h"

/*
 * A column can only be relative to one before it in the same record, so it matters at which field
 * records are taken to start.
 */
struct relations {
    unsigned first;                       /* the column that should become the first */
    uint8_t distances[NUMERIC_MAX_WIDTH]; /* by a column's new number. 0 is for none */
};

/* False if no column seems to gain. `size` is that of the bytes. */
bool relations_find(struct relations *relations, const uint8_t *bytes, size_t size,
                    struct layout layout, struct arena arena);

#endif
