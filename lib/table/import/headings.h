/* Matching a row of headings to the columns below it. */
#ifndef TABLE_IMPORT_HEADINGS_H
#define TABLE_IMPORT_HEADINGS_H

#include "table/import/columns.h"
#include "table/import/grid.h"

/* Whether a field has a word that is known as a heading. */
bool is_heading(const struct grid *grid, struct field field);

/* Gives each field's meaning. Of named symbols, a heading such as "word" may head the symbols. */
void headings_read(struct columns *headings, const struct grid *grid, const struct grid_row *row);

/* Whether they name a column of symbols, and one of values. */
bool headings_name_both(const struct columns *headings);

/* Whether there are numbers and codewords under the headings that ask for them. */
bool headings_fit_data(const struct columns *headings, const struct grid *grid);

/* With only blanks between them, "Byte value Count" is three headings for two columns. */
void headings_join_words(struct columns *headings, const struct grid *grid);

/* R and pandas put each row's number first, with no heading above it, or one that `is_empty`. */
void headings_skip_index(struct columns *headings, const struct grid *grid, bool is_empty);

#endif
