/* Figures about a table and its code, one `key<TAB>value` to a line. */
#ifndef VIEW_STATS_H
#define VIEW_STATS_H

#include "huffman/uint128.h"
#include "io/output.h"
#include "table/table.h"

/* A member's size, which waits until it is known whether the member is the archive's last. */
struct member_size {
    struct uint128 bits;         /* without the terminator */
    unsigned terminator_bits[2]; /* if more follow, and if not; 0 if there can be no such member */
};

/* Writes all the figures but that. If the table's counts are NULL, only those that need none. */
struct member_size stats_write(struct output *output, const struct table *table);

void stats_write_member_size(struct output *output, const struct member_size *size, bool is_last);

#endif
