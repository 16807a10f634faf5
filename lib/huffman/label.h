/*
 * Symbols as text that holds no white space. One of the 259 has a label: 'a', '\n', '\x20',
 * FILENAME_END. A named symbol is spelt with the escapes of a file's name, but with \x20 for every
 * space, \x23 for a leading #, and escapes for a leading byte-order mark. The end symbol is \$.
 */
#ifndef HUFFMAN_LABEL_H
#define HUFFMAN_LABEL_H

#include "huffman/alphabet.h"

enum {
    LABEL_SIZE = sizeof "ONE_MORE_FILE",
    SPELLING_SIZE = ESCAPE_MAX_SIZE * SYMBOL_NAME_MAX_SIZE + 1,
    SYMBOL_SHOWN_SIZE = 128, /* room for a symbol in a message */
};

#define END_SYMBOL_SPELLING "\\$"

/* Writes the label, terminated, and returns its end. */
char *label_write(char to[LABEL_SIZE], unsigned symbol);

/* Returns `to`, filled in. */
const char *label_text(char to[LABEL_SIZE], unsigned symbol);

/* The label, valid to the end of the enclosing block. */
#define LABEL(symbol) label_text((char[LABEL_SIZE]){0}, symbol)

/* Writes the name as a table spells it, terminated, and returns its end. */
char *spelling_write(char to[SPELLING_SIZE], struct symbol_name name);

/*
 * Undoes the escapes in `size` bytes of text, and sets the name to the result, which is put at
 * `to`. Returns NULL, or what is wrong, in words that can follow "the symbol ".
 */
const char *spelling_read(struct symbol_name *name, char to[SYMBOL_NAME_MAX_SIZE], const char *text,
                          size_t size);

/* Writes a symbol's spelling or, if the alphabet is NULL, its label. Returns the end. */
char *symbol_write(char to[SPELLING_SIZE], const struct alphabet *alphabet, uint32_t symbol);

/* Each returns `to`, filled in as above. A long spelling is cut, and ends in "...". */
const char *spelling_shown(char to[SYMBOL_SHOWN_SIZE], struct symbol_name name);
const char *symbol_shown(char to[SYMBOL_SHOWN_SIZE], const struct alphabet *alphabet,
                         uint32_t symbol);

/* Those, for a message. Valid to the end of the enclosing block. */
#define SPELLING_SHOWN(name) spelling_shown((char[SYMBOL_SHOWN_SIZE]){0}, name)
#define SYMBOL_SHOWN(alphabet, symbol) symbol_shown((char[SYMBOL_SHOWN_SIZE]){0}, alphabet, symbol)

#endif
