/* The second step in reading a typed table: its rows, by its shape. What is unclear is refused. */
#ifndef TABLE_IMPORT_ROW_H
#define TABLE_IMPORT_ROW_H

#include "table/import/company.h"
#include "table/import/doubts.h"
#include "table/import/scaler.h"

/* What the rows so far have shown. Starts as all zeros, but for the builder. */
struct row_reader {
    struct table_builder *builder;
    uint64_t row_count, last_line;
    uint64_t empty_line; /* the first that was skipped for its empty symbol, or 0 */
    bool is_indented;    /* the first row starts with a tab */
    bool has_phrases;    /* some name has a blank in it */
    struct scaler scaler;
    struct company company;
    struct doubts doubts;
};

/* Adds the grid's rows to the builder. Call this for each batch, and then rows_finish. */
bool rows_read(struct row_reader *reader, struct typed_table *table, struct error *error);
bool rows_finish(struct row_reader *reader, struct typed_table *table, struct error *error);

/* Leaves it ready for another table. */
void row_reader_clear(struct row_reader *reader);

#endif
