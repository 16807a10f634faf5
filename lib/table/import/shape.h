/* The first step in reading a typed table: working out which column holds what. */
#ifndef TABLE_IMPORT_SHAPE_H
#define TABLE_IMPORT_SHAPE_H

#include "table/import/splitter_choice.h"
#include "table/import/surroundings.h"
#include "table/reader.h"

#define NO_COLUMN SIZE_MAX
#define COLUMNS_ADVICE "huff-table --columns"
#define LIST_ADVICE                                                                                \
    "if they are the values of the symbols 0, 1, 2 and so on, use " COLUMNS_ADVICE                 \
    "=count, or --recode --columns=length"

#define HEX_ADVICE "but could be hexadecimal; " COLUMNS_ADVICE "=count,hex reads them so"

struct shape {
    struct surroundings around;
    /* Columns. The value is the count or the length. A list of values has no column of symbols. */
    size_t symbol, value, word;
    size_t rival;          /* a later column that could as well be the counts */
    enum meaning notation; /* of the symbols */
    bool is_from_od;       /* they are written as by od -c */
    bool digits_are_characters, quoted_digits_are_characters;
    size_t width;          /* how many columns are accounted for */
    bool repeats;          /* a line held several groups of that width */
    bool may_be_list;      /* it is read as pairs, but could be a list of values */
    bool is_value_guessed; /* only its place speaks for that column */
    bool is_word_optional; /* nothing has said that the last column, of codewords, is there */
    bool is_share;         /* the values may have been rounded */
};

/* What both steps work with. */
struct typed_table {
    const struct table_reading *reading;
    const struct lines *lines; /* for messages */
    bool is_ours;              /* it is in a stream, or follows rows that our tools wrote */
    struct grid grid;
    struct shape shape;
};

static inline bool has_counts(const struct typed_table *table)
{
    return table->reading->kind == TABLE_OF_COUNTS;
}

/*
 * Leaves a row in the grid for each symbol, and no other. The grid must have been split. For named
 * symbols in lines, those rows are only a sample: the grid's splitter is left ready to make the
 * real ones.
 */
bool shape_find(struct typed_table *table, struct error *error);

#endif
