/* The ways of writing a symbol. */
#ifndef TABLE_IMPORT_NOTATION_H
#define TABLE_IMPORT_NOTATION_H

#include "table/import/columns.h"
#include "table/import/field.h"

enum symbol_form {
    FORM_NONE,
    FORM_NUMBER,  /* which could as well be a count */
    FORM_SPELLED, /* 'a', 0x61, \n, space, ARCHIVE_END */
    FORM_BARE,    /* a character as itself */
    FORM_WIDE,    /* a character of several bytes, which is no symbol */
};

/* Reads a field of a column of symbols, chars, hex or octal. The symbol may be out of range. */
enum symbol_form symbol_read(struct field field, enum meaning notation, uint64_t *symbol);

static inline enum symbol_form symbol_form(struct field field)
{
    return symbol_read(field, COLUMN_SYMBOL, &(uint64_t){0});
}

/* Whether a field is one of the 259 symbols. */
bool is_byte_symbol(struct field field, enum meaning notation);

/* Reads a byte as od -c writes it: a character, an escape of C, or three octal digits. */
bool od_symbol_read(const char *text, uint64_t *symbol);

/* Whether it is more than a number. */
static inline bool form_is_spelled(enum symbol_form form)
{
    return form != FORM_NONE && form != FORM_NUMBER;
}

#endif
