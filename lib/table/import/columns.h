/* What a table's columns hold, as --columns lists it or as their headings say. */
#ifndef TABLE_IMPORT_COLUMNS_H
#define TABLE_IMPORT_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/compiler.h"

/* Only heading_stronger goes by this order. */
enum meaning {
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
    COLUMN_NAME,   /* a named symbol */
    COLUMN_UNKNOWN,
};

/* Sets of meanings. */
enum {
    MEANS_DIGITS = 1 << COLUMN_HEX | 1 << COLUMN_OCTAL, /* symbols that are not in decimal */
    MEANS_SYMBOL =
        MEANS_DIGITS | 1 << COLUMN_BYTE | 1 << COLUMN_CHAR | 1 << COLUMN_SYMBOL | 1 << COLUMN_NAME,
    MEANS_AMOUNT = 1 << COLUMN_LENGTH | 1 << COLUMN_SHARE | 1 << COLUMN_COUNT,
    MEANS_CODE = 1 << COLUMN_CODEWORD | 1 << COLUMN_CODE,
    MEANS_NOTHING = 1 << COLUMN_SKIPPED | 1 << COLUMN_INDEX | 1 << COLUMN_UNKNOWN,
    MEANS_ANYTHING = 1 << COLUMN_NUMBER | 1 << COLUMN_UNKNOWN,
};

static inline bool is_among(enum meaning meaning, unsigned set)
{
    return set >> meaning & 1;
}

enum { COLUMNS_MAX = 64 };

#define COLUMN_NAMES "symbol, name, char, hex, octal, count, length, code and -"

struct columns {
    size_t count;
    enum meaning each[COLUMNS_MAX];
};

/* From a list of COLUMN_NAMES with commas between. */
bool columns_parse(struct columns *columns, const char *list);

/* Whether there are columns, and one has a meaning in the set. */
bool columns_have(const struct columns *columns, unsigned set);

/* Whether they name one column only, whose values are those of the symbols 0, 1, 2 and so on. */
static inline bool is_list_of_values(const struct columns *columns)
{
    return columns && columns->count == 1;
}

/* Which of two words decides what a heading means, as "count" does in "byte count". */
#define heading_stronger(a, b) MIN(a, b)

/* Knows the usual English and Russian words, in any letter case. */
enum meaning heading_meaning(const char *text);

/* Whether a field starts with a word such as "word" or "opcode", which may head named symbols. */
bool heading_is_name(const char *text);

/* Whether a field says "total". */
bool heading_is_total(const char *text);

#endif
