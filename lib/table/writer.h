/* Writing streams of tables. Failures show when the output is checked. */
#ifndef TABLE_WRITER_H
#define TABLE_WRITER_H

#include "io/output.h"
#include "table/table.h"

/* Opens a stream of version 2 if the symbols are named, and otherwise one of version 1. */
void table_write_opener(struct output *output, enum table_kind kind, bool is_named);

/* The #file and #name lines that start a table; none if the path is empty. */
void table_write_heading(struct output *output, const char *path, const char *name);

void table_write_counts(struct output *output, const uint64_t counts[SYMBOL_COUNT]);
void table_write_code(struct output *output, const struct code *code);

/* The alphabet must be sorted. A symbol whose count is 0 gets no row. */
void table_write_named_counts(struct output *output, const struct alphabet *alphabet,
                              const uint64_t *counts);

/* In version 2 or, if the alphabet is NULL, in version 1. */
void table_write_codebook(struct output *output, const struct alphabet *alphabet,
                          const struct codebook *codebook);

/*
 * Only after success: its absence is how a failure travels down a pipeline. `omitted` says that
 * some input was left out.
 */
void table_write_end(struct output *output, bool omitted);

#endif
