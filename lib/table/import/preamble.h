/*
 * The lines above a table of named symbols. Any word can be a name, so a title, a row of unknown
 * headings and a first row with a bad count all look much alike. None of them is dropped in silence
 * unless something shows that it is no row.
 */
#ifndef TABLE_IMPORT_PREAMBLE_H
#define TABLE_IMPORT_PREAMBLE_H

#include "table/import/grid.h"

enum { MAX_TITLES = 12 };

/*
 * Removes the titles. Says whether the first row is now one of headings, or a comment that may be
 * one. `may_guess` is false if an option has named the columns.
 */
bool preamble_remove(struct grid *grid, bool may_guess);

#endif
