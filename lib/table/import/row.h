/* The second step in reading a typed table: its rows, by its shape. What is unclear is refused. */
#ifndef TABLE_IMPORT_ROW_H
#define TABLE_IMPORT_ROW_H

#include "table/builder.h"
#include "table/import/shape.h"

bool rows_read(struct typed_table *table, struct table_builder *builder, struct error *error);

#endif
