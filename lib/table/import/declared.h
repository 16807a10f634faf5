/* Finding a table's shape from what --columns or its headings declare. Both refuse too little. */
#ifndef TABLE_IMPORT_DECLARED_H
#define TABLE_IMPORT_DECLARED_H

#include "table/import/shape.h"

bool follow_option(struct typed_table *table, struct error *error);

/* A column whose heading is not known is used only for what it would be with none. */
bool follow_headings(struct typed_table *table, struct error *error);

#endif
