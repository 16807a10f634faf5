/* A code that is kept after its table has been read, such as the one that --table gives. */
#ifndef TABLE_SOLE_CODE_H
#define TABLE_SOLE_CODE_H

#include "base/error.h"
#include "table/table.h"

/* Reads a file that must hold exactly one code table, over the archive's symbols. */
bool table_read_sole_code(const char *path, struct code *code, notify_fn *notify,
                          struct error *error);

/* A code of either version. It points into itself, so it must not be copied. */
struct sole_code {
    const struct alphabet *alphabet; /* sorted; NULL in version 1 */
    struct codebook codebook;        /* a symbol whose row gave the length 0 has no codeword */
    struct code code;                /* the same, in version 1 only */
    struct alphabet names;           /* what `alphabet` points to */
};

/* Moves a table's code, and its alphabet, into one that is all zeros. */
void sole_code_take(struct sole_code *code, struct table *table);

/* Like table_read_sole_code, but named symbols are welcome. Always call sole_code_free. */
bool sole_code_read(struct sole_code *code, const char *path, notify_fn *notify,
                    struct error *error);
void sole_code_free(struct sole_code *code);

#endif
