/* Decoding the text of a named symbol, and the quoted strings of JSON and Python. */
#ifndef TABLE_IMPORT_NAME_H
#define TABLE_IMPORT_NAME_H

#include "huffman/alphabet.h"
#include "table/import/field.h"

/* The most text that a name can take, as when each byte is written \u0001. */
enum { NAME_TEXT_MAX_SIZE = 6 * SYMBOL_NAME_MAX_SIZE };

/* How many bytes open a string here: 1 for a quote, 2 for Python's b and a quote, or 0. */
size_t string_opener_size(const char *text);

/* Given the opening quote, finds the closing one, or else the end of the line. */
const char *string_end(const char *quote);

/* Which escapes the string that opens here has. */
enum escapes string_escapes(const char *text);

/*
 * Decodes what stands between a string's quotes, which never makes it longer. Returns the end of
 * the result, or NULL if an escape is unknown.
 */
char *string_decode(char *to, const char *from, const char *end, enum escapes escapes);

/*
 * Sets the name to a field's text, or to what it is decoded to in `room`. Returns NULL, or what is
 * wrong, in words that can follow "the symbol ".
 */
const char *name_read(struct symbol_name *name, char room[NAME_TEXT_MAX_SIZE], struct field field);

#endif
