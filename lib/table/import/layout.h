/* Telling a typed table's data from what surrounds it: titles, headings and a total. */
#ifndef TABLE_IMPORT_LAYOUT_H
#define TABLE_IMPORT_LAYOUT_H

#include "table/import/columns.h"
#include "table/import/grid.h"

/* A reading that is possible but not certain. Only a table's first is shown. */
struct warning {
    const char *text; /* or NULL */
    uint64_t line;
};

static inline void warning_note(struct warning *warning, uint64_t line, const char *text)
{
    *warning = warning->text ? *warning : (struct warning){text, line};
}

struct layout {
    struct warning warning;
    uint64_t heading_line;   /* 0 if there are no headings */
    struct columns headings; /* one for each column that they cover */
    bool has_total;
    struct grid_row total;
};

/* Leaves only the data in a grid that has been split, upright. False if memory is short. */
bool layout_find(struct layout *layout, struct grid *grid, bool may_guess);

#endif
