/* What the rows of a typed table show of their own meaning. There must be at least one. */
#ifndef TABLE_IMPORT_COLUMN_TESTS_H
#define TABLE_IMPORT_COLUMN_TESTS_H

#include "table/import/grid.h"

/* A spelled symbol is no mere number. A bare one is a character as itself, and not the space. */
enum trait { NUMERIC, DIGIT_LED, LONG_NUMBER, SYMBOLIC, SPELLED, SPACE, BARE, UNQUOTED, IN_QUOTES };

/* How many rows have such a field in that column, and whether all do. */
size_t column_count(const struct grid *grid, size_t column, enum trait trait);
#define column_is(grid, column, trait) (column_count(grid, column, trait) == (grid)->count)

/* Whether it holds symbols that are no mere numbers. Of names, most must be no numbers. */
bool column_is_spelled(const struct grid *grid, size_t column);
bool column_has_bare(const struct grid *grid, size_t column, bool or_quoted);
bool column_is_index(const struct grid *grid, size_t column, size_t symbols); /* in any order */
bool column_repeats_symbols(const struct grid *grid, size_t column, size_t symbols);
bool column_is_prefix_code(const struct grid *grid, size_t column);

/*
 * Whether it holds bytes as od -c writes them, where 033 is octal. If it `is_aligned` as by od,
 * less is needed to show that.
 */
bool column_is_from_od(const struct grid *grid, size_t column, bool is_aligned);

/* Whether every row has two hexadecimal digits there, and they are not all letters. */
bool column_may_be_hex(const struct grid *grid, size_t column);

/* Whether two columns of numbers could be counts and then symbols, and whether they look it. */
bool columns_can_be_swapped(const struct grid *grid);
bool columns_may_be_swapped(const struct grid *grid);

/* Whether each number is the count's share of their sum, or its percentage, to its last digit. */
bool column_is_share(const struct grid *grid, size_t column, size_t counts);

/* Whether it holds what else tables give with counts: running sums, fractions, lengths or codes. */
bool column_derives_from(const struct grid *grid, size_t column, size_t counts, size_t symbols);

/* Whether rows go on with more pairs, each with its symbol at that place in it. */
bool rows_hold_pairs(const struct grid *grid, size_t symbol_place);

/* Likewise, where anything can be a symbol. */
bool rows_hold_named_pairs(const struct grid *grid, size_t name_place);

enum likelihood { IMPOSSIBLE, UNLIKELY, POSSIBLE, CERTAIN };

/* That a column holds codewords, and not lengths. */
enum likelihood column_holds_codewords(const struct grid *grid, size_t column);

#endif
