/* Splitting a table's row into fields, however it was typed, printed or saved. */
#ifndef TABLE_FIELD_H
#define TABLE_FIELD_H

#include <stdbool.h>

struct field {
    char *text;     /* terminated; empty past the end of the row */
    bool quoted;    /* it was in double quotes, which are gone */
    char separator; /* what follows: ',', ';', '\t', ' ', or 0 at the end */
    bool tight;     /* the separator is one character, with no blanks around it */
};

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Takes the field at `*row`, changing the text in place, and moves on to the next. */
struct field field_take(char **row);

#endif
