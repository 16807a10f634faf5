/* Reading streams of tables. A table is handed over only once it is known to be whole. */
#ifndef TABLE_READER_H
#define TABLE_READER_H

#include "base/error.h"
#include "table/import/columns.h"
#include "table/table.h"

struct table_reading {
    enum table_kind kind;
    const struct columns *columns; /* or NULL, to work them out */
    notify_fn *notify;             /* or NULL */
    bool any_code;                 /* accept any prefix code, and take only its lengths */
    bool accepts_names;            /* otherwise a table of named symbols is refused, with advice */
    /* The table is the visitor's to change until it returns. sole_code_take keeps its code. */
    bool (*visit)(void *context, struct table *table, struct error *error);
    void *context;
    bool *omitted; /* if not NULL, set when the stream says that some input was left out */
};

/* Visits each table in a file, where "-" is standard input. */
bool tables_read(const char *path, const struct table_reading *reading, struct error *error);

#endif
