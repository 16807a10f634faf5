/* The lines of a table that start with #. */
#ifndef TABLE_DIRECTIVE_H
#define TABLE_DIRECTIVE_H

#include "io/lines.h"
#include "table/table.h"

enum directive_type {
    DIRECTIVE_COMMENT,
    DIRECTIVE_OPENER,
    DIRECTIVE_FILE,
    DIRECTIVE_NAME,
    DIRECTIVE_ANNOTATION,
    DIRECTIVE_OMITTED,
    DIRECTIVE_END
};

struct directive {
    enum directive_type type;
    enum table_kind kind; /* of an opener */
    char *value; /* an opener's version, a path or name unescaped, or an annotation's line */
};

/* Whether a line, from its first character that is no blank, is one of these. */
static inline bool is_directive(const char *text)
{
    return text[0] == '#' || (text[0] == '"' && text[1] == '#' && text[2] != '"');
}

/*
 * Parses the text in place. A spreadsheet pads short lines with separators, which could also be the
 * end of a name. So an opener sets `*padding` to their number, and that many are dropped later.
 */
bool directive_parse(struct directive *directive, char *text, size_t *padding,
                     const struct lines *lines, struct error *error);

#endif
