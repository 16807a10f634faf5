/*
 * Finding the symbols in a table that a program printed.
 *
 * No line can be read alone: " : 45" is the count of the space if the other rows look like "b: 13",
 * and of the colon if they look like " b 13". But a program prints every row by one pattern. So
 * each line in turn is tried as a model of the rest, and the model that fits the most rows wins.
 * Whatever byte stands in the symbol's place in those rows is a symbol, be it a separator or a line
 * end.
 */
#ifndef TABLE_IMPORT_PATTERN_H
#define TABLE_IMPORT_PATTERN_H

#include <stdbool.h>
#include <stddef.h>

/* Stands for a symbol while the text is cut into lines and fields, and so separates nothing. */
#define SYMBOL_MASK '\x01'

/* A row that serves as a model. Other rows differ in their symbol, numbers and padding. */
struct pattern {
    const char *start, *symbol, *after_symbol;
    const char *end;  /* of the first number after the symbol, or of the symbol if it comes last */
    bool has_mark;    /* more than blanks stand between the symbol and that number */
    size_t glue_size; /* of what follows the end, if it leads to another row on the same line */
    bool allows_wide; /* a symbol may be a UTF-8 character of several bytes */
};

/* Returns how many rows fit the best pattern, or 0 if there is none. It points into the text. */
unsigned pattern_find(struct pattern *best, const char *text, bool allows_wide);

/* Puts SYMBOL_MASK in place of each symbol of one byte, in the rows that fit. */
void pattern_mask(const struct pattern *pattern, char *text);

#endif
