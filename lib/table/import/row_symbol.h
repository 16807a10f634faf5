/* Reading the symbol of one row: one of the 259, or a name. */
#ifndef TABLE_IMPORT_ROW_SYMBOL_H
#define TABLE_IMPORT_ROW_SYMBOL_H

#include "table/import/name.h"
#include "table/import/shape.h"

/* The row that is being read. */
struct current_row {
    struct typed_table *table;
    const struct grid_row *row;
    uint64_t index; /* among the rows, from 0. In a list of values it is the symbol */
    struct error *error;
};

#define refuse(current, ...)                                                                       \
    fail_at((current)->table->lines, (current)->row->line, (current)->error, __VA_ARGS__)
#define warn(current, text) grid_warn(&(current)->table->grid, (current)->row->line, "%s", text)

static inline struct field field_of(const struct current_row *current, size_t column)
{
    return grid_field(current->row, column);
}

bool read_symbol(const struct current_row *current, unsigned *result);

/* The name is in the row's field, or in `room`. */
bool read_name(const struct current_row *current, struct symbol_name *name,
               char room[NAME_TEXT_MAX_SIZE]);

#endif
