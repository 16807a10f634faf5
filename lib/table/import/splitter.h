/*
 * Splitting a row whose symbol has a name. A name may hold blanks, commas and colons, so not
 * everything that could separate does. The first rows settle what does (splitter_choice.h), and
 * every row is then split in that way.
 */
#ifndef TABLE_IMPORT_SPLITTER_H
#define TABLE_IMPORT_SPLITTER_H

#include "table/import/field.h"

enum row_style {
    ROWS_LOOSE,     /* anything separates, as it does beside one of the 259 symbols */
    ROWS_DELIMITED, /* New York,40 */
    ROWS_SPACED,    /* New York 40, or New York: 40 */
    ROWS_IN_RUNS,   /* ADD 40, SUB 20, MUL 5 */
    ROWS_PADDED,    /* as uniq -c prints them */
};

struct splitter {
    enum row_style style;
    /*
     * If set, quotes as in Python are never part of a name. Otherwise they are dropped only where a
     * name needs them.
     */
    bool takes_quotes;

    char delimiter;
    bool keeps_blanks; /* those beside a delimiter are part of a name */
    bool keeps_quotes; /* so are double quotes, which otherwise work as in CSV */
    bool skips_empty;  /* several tabs only line up the columns */

    /* In a spaced row, the name is what the other fields leave. */
    size_t before, after; /* how many fields those are */
    bool has_marks;       /* the name ends at a mark such as : or -> */
    bool has_labels;      /* the name ends at the first number */

    size_t run_width;     /* how many fields make a row, where a line holds many */
    size_t aligned_width; /* to which od padded the symbols that uniq counted; or 0 */
};

/* Splits a row in place, as fields_split does. */
size_t splitter_split(const struct splitter *splitter, char *text, struct field *fields);

/* Takes one field of a run, as field_take_loosely does. */
struct field splitter_take(const struct splitter *splitter, char **row, const struct field *before);

/* Where the last mark is that stands between some text and a number, or NULL. */
const char *last_mark(const char *text);

/* Whether the word that starts here is a number, apart from a comma or semicolon after it. */
bool word_is_numeric(const char *word);

#endif
