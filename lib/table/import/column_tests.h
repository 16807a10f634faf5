/* What the rows of a typed table show of their own meaning. There must be at least one. */
#ifndef TABLE_IMPORT_COLUMN_TESTS_H
#define TABLE_IMPORT_COLUMN_TESTS_H

#include "table/import/grid.h"

/* Whether every row has such a field in that column. Spelled symbols are not mere numbers. */
bool column_is_numeric(const struct grid *grid, size_t column);
bool column_is_spelled(const struct grid *grid, size_t column);
bool column_counts_rows(const struct grid *grid, size_t column);
bool column_is_prefix_code(const struct grid *grid, size_t column);

/* Whether any row has. A bare character may be in double quotes if `or_quoted`. */
bool column_has_bare(const struct grid *grid, size_t column, bool or_quoted);
bool column_has_digits(const struct grid *grid, size_t column);
bool column_has_long_number(const struct grid *grid, size_t column);

/* Whether two columns of numbers could be counts and then symbols, and whether they look it. */
bool columns_can_be_swapped(const struct grid *grid);
bool columns_may_be_swapped(const struct grid *grid);

/* Whether each number in the third column is about the second's percentage of its sum. */
bool third_column_is_percentage(const struct grid *grid);

/* Whether rows go on with more pairs, each with its symbol at that place in it. */
bool rows_hold_pairs(const struct grid *grid, size_t symbol_place);

enum likelihood { IMPOSSIBLE, UNLIKELY, POSSIBLE, CERTAIN };

/* That a column holds codewords, and not lengths. */
enum likelihood column_holds_codewords(const struct grid *grid, size_t column);

#endif
