/* Splitting a table's row into fields, however it was typed, printed or saved. */
#ifndef TABLE_IMPORT_FIELD_H
#define TABLE_IMPORT_FIELD_H

#include <stdbool.h>
#include <string.h>

#include "base/escape.h"

/* How the text of a named symbol is still to be decoded. */
enum escapes {
    NO_ESCAPES,
    TABLE_ESCAPES,  /* as in our tables of version 2 */
    STRING_ESCAPES, /* as in JSON, or in Python's bytes */
    PYTHON_ESCAPES, /* the same, but \xa0 is a Unicode character and not a byte */
    BYTE_LIST,      /* [195, 40] */
};

struct field {
    char *text;     /* terminated */
    bool quoted;    /* it was in quotes, which are gone */
    char separator; /* the first character of what follows, or 0 at the end */
    bool tight;     /* the separator is one character, with no blanks around it */
    enum escapes escapes;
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

static inline size_t blanks_size(const char *text)
{
    size_t size = 0;
    while (is_blank(text[size]))
        size++;
    return size;
}

#define past_blanks(text) ((text) + blanks_size(text))
#define line_end(text) ((text) + strcspn(text, "\r\n"))

/* Whether a line holds only separators, a rule, an end-of-file mark or Excel's "sep=". */
bool says_nothing(const char *text);

size_t count_quotes(const char *text);

bool field_is_numeric(struct field field);

/* The size of the mark such as : or -> that the text starts with, or 0. */
size_t joiner_size(const char *text);

/* Passes the blanks after a field, and any mark, comma or semicolon among them. */
char *past_joiner(char *end);

/* Ends a field at `end`, as it is. Its successor starts at `next`. */
struct field field_cut(char *text, char *end, const char *next);

/* Takes the field at `*row`, up to a blank, comma or semicolon. The text is changed in place. */
struct field field_take(char **row);

/* Likewise, but marks separate too. `before` is the field before it, or NULL. */
struct field field_take_loosely(char **row, const struct field *before);

/*
 * Splits a whole row in place, at the delimiter or, given 0, at whatever separates. There must be
 * room for a field for each byte, and one. Returns how many there are.
 */
size_t fields_split(char *text, char delimiter, struct field *fields);

/* Likewise, but the blanks beside a delimiter belong to the fields. */
size_t fields_split_exactly(char *text, char delimiter, struct field *fields);

#endif
