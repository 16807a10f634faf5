/* Finding the length of an image's rows, or the number of interleaved channels. */
#ifndef NUMERIC_CHOOSE_ROW_H
#define NUMERIC_CHOOSE_ROW_H

#include "numeric/arena.h"
#include "numeric/format.h"

/*
 * The lag, up to `most`, at which the column best repeats its shape. 0 if it does not. `step` is
 * how far back an element's nearest neighbour is. A second look is at another part of the column.
 */
size_t row_find(const uint8_t *bytes, struct column column, size_t step, size_t most,
                bool looks_again, struct arena arena);

/*
 * How many channels take turns in a column that seems to have one: up to `most`, or 1. A recording
 * that repeats itself shows a far row, which hides them from row_find.
 */
unsigned row_channels(const uint8_t *bytes, struct column column, unsigned most,
                      struct arena arena);

#endif
