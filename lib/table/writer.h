/* Writing streams of tables. Failures show when the output is checked. */
#ifndef TABLE_WRITER_H
#define TABLE_WRITER_H

#include "io/output.h"
#include "table/table.h"

void table_write_opener(struct output *output, enum table_kind kind);

/* The #file and #name lines that start a table; none if the path is empty. */
void table_write_heading(struct output *output, const char *path, const char *name);

void table_write_counts(struct output *output, const uint64_t counts[SYMBOL_COUNT]);
void table_write_code(struct output *output, const struct code *code);

/*
 * Only after success: its absence is how a failure travels down a pipeline. `omitted` says that
 * some input was left out.
 */
void table_write_end(struct output *output, bool omitted);

#endif
