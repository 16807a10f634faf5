/* Settling, on a table's first rows, how all its rows are to be split. See splitter.h. */
#ifndef TABLE_IMPORT_SPLITTER_CHOICE_H
#define TABLE_IMPORT_SPLITTER_CHOICE_H

#include "table/import/grid.h"

/* uniq -c right-aligns each count in this many places. */
enum padding { NOT_PADDED = 0, BSD_PADDING = 4, GNU_PADDING = 7 };

/* Whether every line is padded so. If it is, sets the splitter for such lines. */
enum padding splitter_for_padding(const struct grid *grid, struct splitter *splitter);

/*
 * Chooses the splitter for rows that have been split loosely, and splits them again with it. Until
 * splitter_place_name is called, a line that it finds no number in is split loosely, as headings
 * are.
 */
void splitter_choose(struct grid *grid);

/* Whether the rows are runs of pairs, with the name at that place. If so, splits them as such. */
bool splitter_for_runs(struct grid *grid, size_t name_place);

/*
 * Fits the splitter to rows of `width` columns. Only columns that are `declared`, by headings or by
 * an option, may have a label after them.
 */
void splitter_place_name(struct grid *grid, size_t name_place, size_t width, bool are_declared);

#endif
