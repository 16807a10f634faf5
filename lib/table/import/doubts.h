/*
 * Whether a table really has named symbols. Once any word can be a symbol, a slip such as "spcae 9"
 * or a line of totals is a good row too. So a table gets names only if it needs them, and whatever
 * looks like a slip draws a warning.
 */
#ifndef TABLE_IMPORT_DOUBTS_H
#define TABLE_IMPORT_DOUBTS_H

#include "table/import/shape.h"

/* What the rows have been so far, for a warning about the last. Starts as all zeros. */
struct doubts {
    size_t row_count;
    double sum_before, last_count;
    uint64_t last_line;
    char last_name[48]; /* escaped, and perhaps cut */
};

enum need {
    NAMES_NOT_NEEDED, /* every symbol is among the 259, so the table's fault is some other */
    NAMES_UNDECIDED,  /* there are only numbers, and nothing says which are the symbols */
    NAMES_NEEDED,
};

/* Judges by the sample that shape_find left, reading the symbols as names. */
enum need names_need(const struct typed_table *table);

/* Call this for each batch that was read, with the sum of its counts but the last, and the last. */
void doubts_note_batch(struct doubts *doubts, struct typed_table *table, double sum, double last);

/* Gives the grid the most telling warning. Call it while the grid still has the last batch. */
void doubts_warn(const struct doubts *doubts, struct typed_table *table);

#endif
