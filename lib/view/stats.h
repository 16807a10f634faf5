/* Figures about a table and its code, one `key<TAB>value` to a line. */
#ifndef FORMAT_STATS_H
#define FORMAT_STATS_H

#include "format/table.h"
#include "os/output.h"

/* `last` decides which terminator the member's size includes. */
void stats_write(struct output *output, const struct table *table, bool last);

#endif
