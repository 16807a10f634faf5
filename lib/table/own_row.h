/*
 * Rows exactly as our tools write them. A tree of small files makes millions, so these work a word
 * at a time, with few branches to mispredict.
 */
#ifndef TABLE_OWN_ROW_H
#define TABLE_OWN_ROW_H

#include "table/builder.h"

enum {
    OWN_ROW_ROOM = 64 + CODE_MAX_LENGTH, /* for writing one */
    OWN_ROW_OVERREAD = 24,               /* how far past a wrong byte reading may look */
};

/* Writes a frequency row or, given a codeword, a code row. Returns its end. */
char *own_row_write(char *to, unsigned symbol, uint64_t value, const struct codeword *word);

/* Reads such a row, and returns where its label ends; or NULL if the text starts with none. */
const char *own_row_read(struct row *row, const char *text, enum table_kind kind);

#endif
