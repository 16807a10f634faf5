/* Splitting a table's row into fields, however it was typed, printed or saved. */
#ifndef TABLE_IMPORT_FIELD_H
#define TABLE_IMPORT_FIELD_H

#include <stdbool.h>
#include <string.h>

#include "base/escape.h"

struct field {
    char *text;     /* terminated */
    bool quoted;    /* it was in double quotes, which are gone */
    char separator; /* the first character of what follows, or 0 at the end */
    bool tight;     /* the separator is one character, with no blanks around it */
};

/* A field in a message: enough of it to recognise. */
#define QUOTED(field) escape((char[48]){0}, 48, (field).text)

/* What may join a symbol to its value, including the bytes of an arrow and two long dashes. */
#define JOINER_BYTES ":=|->\xe2\x86\x92\x80\x93\x94"

static inline bool is_one_of(char c, const char *characters)
{
    return c != '\0' && strchr(characters, c);
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

#define past_blanks(text) ((text) + strspn(text, " \t"))
#define line_end(text) ((text) + strcspn(text, "\r\n"))

/* Whether a line holds only separators, a rule, an end-of-file mark or Excel's "sep=". */
bool says_nothing(const char *text);

bool field_is_numeric(struct field field);

/* Takes the field at `*row`, up to a blank, comma or semicolon. The text is changed in place. */
struct field field_take(char **row);

/*
 * Splits a whole row in place, at the delimiter or, given 0, at whatever separates. There must be
 * room for a field for each byte, and one. Returns how many there are.
 */
size_t fields_split(char *text, char delimiter, struct field *fields);

#endif
