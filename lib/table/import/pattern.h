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

/* Stands for a symbol while the text is cut into lines and fields, and so separates nothing. */
#define SYMBOL_MASK '\x01'

/* In `masked`, a copy of the text, puts SYMBOL_MASK in place of each symbol that is found. */
void pattern_mask_symbols(const char *text, char *masked);

#endif
