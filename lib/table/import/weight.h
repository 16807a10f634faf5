/* Counts as people and programs write them, such as 45, 0.45, 13%, 1/2 and 4.5e-05. */
#ifndef TABLE_IMPORT_WEIGHT_H
#define TABLE_IMPORT_WEIGHT_H

#include <string.h>

#include "base/compiler.h"
#include "base/decimal.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

struct weight {
    uint64_t numerator, denominator; /* the exact value; the denominator is 0 if it does not fit */
    double value;
    char mark;             /* the decimal point or comma, or 0 */
    bool may_be_thousands; /* as in 1.234 */
    bool is_percent, has_exponent;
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

#endif
