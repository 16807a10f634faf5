/* Frequency tables added up, as --merge does. */
#ifndef TABLE_SUM_H
#define TABLE_SUM_H

#include "huffman/tally.h"
#include "table/table.h"

/* Starts as all zeros, but for a scale of UNSCALED. */
struct table_sum {
    bool is_named;
    struct tally tally;            /* if so */
    uint64_t counts[SYMBOL_COUNT]; /* if not */
    uint64_t total;
    struct scale scale;
};

void table_sum_free(struct table_sum *sum);

/* May rescale the table's counts. `source` names the table in an error. */
bool table_sum_add(struct table_sum *sum, struct table *table, const char *source,
                   struct error *error);

/* Points a table's alphabet and counts at those of the sum. */
bool table_sum_finish(struct table_sum *sum, struct table *table, struct error *error);

#endif
