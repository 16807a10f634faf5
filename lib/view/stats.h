/* Figures about a table and its code, one `key<TAB>value` to a line. */
#ifndef VIEW_STATS_H
#define VIEW_STATS_H

#include "io/output.h"
#include "table/table.h"

/* `last` decides which terminator the member's size includes. */
void stats_write(struct output *output, const struct table *table, bool last);

#endif
