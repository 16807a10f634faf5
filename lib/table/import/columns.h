/* What a table's columns hold, as --columns lists it or as their headings say. */
#ifndef TABLE_IMPORT_COLUMNS_H
#define TABLE_IMPORT_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

/* Of the words in one heading, the one whose meaning comes first here decides. */
enum column {
    COLUMN_SKIPPED,
    COLUMN_HEX,
    COLUMN_OCTAL,
    COLUMN_LENGTH,
    COLUMN_SHARE, /* a count, if there is no other */
    COLUMN_COUNT,
    COLUMN_CODEWORD,
    COLUMN_BYTE, /* a symbol's number */
    COLUMN_CODE, /* a codeword in a code table, and a symbol's number in the other kind */
    COLUMN_CHAR,
    COLUMN_SYMBOL,
    COLUMN_BITS,   /* a length, or a codeword */
    COLUMN_NUMBER, /* whichever of symbol and value no other column is */
    COLUMN_INDEX,  /* the row's number, unless nothing else can be the symbol */
    COLUMN_UNKNOWN,
};

enum { COLUMNS_MAX = 64 };

#define COLUMN_NAMES "symbol, char, hex, octal, count, length, code and -"

struct columns {
    size_t count;
    enum column each[COLUMNS_MAX];
};

/* From a list of COLUMN_NAMES with commas between. */
bool columns_parse(struct columns *columns, const char *list);

/* Whether they name one column only, whose values are those of the symbols 0, 1, 2 and so on. */
static inline bool is_list_of_values(const struct columns *columns)
{
    return columns && columns->count == 1;
}

/* The first column with that meaning, or `count`. */
size_t columns_find(const struct columns *columns, enum column meaning);

/* Knows the usual English and Russian words, in any letter case. */
enum column heading_meaning(const char *text);

/* Whether a field says "total". */
bool heading_is_total(const char *text);

#endif
