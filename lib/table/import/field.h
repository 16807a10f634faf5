/* Splitting a table's row into fields, however it was typed, printed or saved. */
#ifndef TABLE_IMPORT_FIELD_H
#define TABLE_IMPORT_FIELD_H

#include <stdbool.h>
#include <stddef.h>

#include "base/escape.h"

struct field {
    char *text;     /* terminated */
    bool quoted;    /* it was in double quotes, which are gone */
    char separator; /* the first character of what follows, or 0 at the end */
    bool tight;     /* the separator is one character, with no blanks around it */
};

/* A field in a message: enough of it to recognise. */
#define QUOTED(field) escape((char[48]){0}, 48, (field).text)

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Takes the field at `*row`, up to a blank, comma or semicolon. The text is changed in place. */
struct field field_take(char **row);

/*
 * Splits a whole row in place, at the delimiter or, given 0, at whatever separates. There must be
 * room for a field for each byte, and two. Returns how many there are.
 */
size_t fields_split(char *text, char delimiter, struct field *fields);

#endif
