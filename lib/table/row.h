/* Reading one row of a table. What could be read in two ways is refused, with the reason. */
#ifndef TABLE_ROW_H
#define TABLE_ROW_H

#include "io/lines.h"
#include "table/table.h"

struct row {
    bool is_heading; /* column titles, and nothing else is set */
    unsigned symbol;
    uint64_t value; /* the count, or the length: at most CODE_MAX_LENGTH */
    bool has_word;
    struct codeword word;
};

/* `text` is in the current line, starts with no blank, and is changed. */
bool row_parse(struct row *row, char *text, enum table_kind kind, bool may_be_heading,
               const struct lines *lines, struct error *error);

#endif
