/* Counts as people write them, such as 45, 0.45, 13% and 1/2, kept exact as fractions. */
#ifndef TABLE_IMPORT_WEIGHT_H
#define TABLE_IMPORT_WEIGHT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "huffman/symbol.h"

#define DIGITS "0123456789"
#define AMBIGUOUS_MARK "may have a fraction or a thousands separator; write it in plain digits"

struct weight {
    uint64_t numerator, denominator;
    char mark;             /* the decimal point or comma, or 0 */
    bool may_be_thousands; /* as in 1.234 */
    bool is_percent;
};

static inline bool consists_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

/* Spreadsheets and data frames write 6 as 6.0, but 6.000 may be six thousand. */
bool whole_number_read(const char *text, uint64_t *value);

/* Whether the text is meant as a number, even one that cannot be read. */
bool is_numeric(const char *text);

/* Returns NULL, or what is wrong with the text. */
const char *weight_read(const char *text, struct weight *weight);

/*
 * Brings counts that are in units of one `*scale`th to units in which a `denominator`th is whole
 * too. False if their sum would not fit in 64 bits.
 */
bool counts_rescale(uint64_t counts[SYMBOL_COUNT], uint64_t *scale, uint64_t denominator);

#endif
