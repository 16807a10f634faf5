/* Symbols as people read them: 'a', '\n', '\x20', FILENAME_END. No label holds white space. */
#ifndef HUFFMAN_LABEL_H
#define HUFFMAN_LABEL_H

#include "huffman/symbol.h"

enum { LABEL_SIZE = sizeof "ONE_MORE_FILE" };

/* Writes the label, terminated, and returns its end. */
char *label_write(char to[LABEL_SIZE], unsigned symbol);

/* Returns `to`, filled in. */
const char *label_text(char to[LABEL_SIZE], unsigned symbol);

/* The label, valid to the end of the enclosing block. */
#define LABEL(symbol) label_text((char[LABEL_SIZE]){0}, symbol)

#endif
