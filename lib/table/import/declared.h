/*
 * Finding a table's shape from what --columns or its headings declare. Both calls fail if that does
 * not name the columns that a table needs.
 */
#ifndef TABLE_IMPORT_DECLARED_H
#define TABLE_IMPORT_DECLARED_H

#include "table/import/shape.h"

bool follow_option(struct typed_table *table, struct error *error);

/*
 * A column whose heading is not known can have only the meaning that its place would give it in a
 * table without headings.
 */
bool follow_headings(struct typed_table *table, struct error *error);

#endif
