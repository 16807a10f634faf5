/*
 * Rows exactly as our tools write them. A tree of small files makes millions, so these work a word
 * at a time, with few branches to mispredict.
 */
#ifndef TABLE_OWN_ROW_H
#define TABLE_OWN_ROW_H

#include "huffman/label.h"
#include "table/builder.h"

enum {
    OWN_ROW_ROOM = 64 + CODE_MAX_LENGTH, /* for writing one */
    NAMED_ROW_ROOM = SPELLING_SIZE + OWN_ROW_ROOM,
    OWN_ROW_OVERREAD = 24, /* how far past a wrong byte reading may look */
};

/* Writes a frequency row or, given a codeword, a code row. Returns its end. */
char *own_row_write(char *to, unsigned symbol, uint64_t value, const struct codeword *word);

/* Reads such a row, and returns where its label ends; or NULL if the text starts with none. */
const char *own_row_read(struct row *row, const char *text, enum table_kind kind);

/* Like own_row_write, for version 2. */
char *named_row_write(char *to, struct symbol_name name, uint64_t value,
                      const struct codeword *word);

/*
 * Reads what follows the symbol, in a whole line that is a row of version 2. Returns the size of
 * the symbol's spelling, which starts the line; or 0 if the line is no such row.
 */
size_t named_row_read(struct row *row, const char *text, enum table_kind kind);

#endif
