/*
 * Turning a table's weights into whole counts, as its rows come in. With 1/2 and then 1/3, the
 * counts are first 1, and then 3 and 2. If that outgrows 64 bits, all are rounded at the end.
 */
#ifndef TABLE_IMPORT_SCALER_H
#define TABLE_IMPORT_SCALER_H

#include "table/builder.h"
#include "table/import/weight.h"

/* Starts as all zeros. Always call scaler_free. */
struct scaler {
    uint32_t size;        /* how many of the builder's symbols it has seen */
    uint64_t total;       /* of their counts, while those are exact */
    bool is_inexact;      /* they no longer are */
    bool has_fractions;   /* some weight was written as no plain whole number */
    struct buffer values; /* a double for each symbol, from when rounding may be needed */
};

/* Gives its weight to a symbol that was added with the value 0. False if memory is short. */
bool scaler_add(struct scaler *scaler, struct table_builder *builder, uint32_t symbol,
                const struct weight *weight);

/* Leaves the final counts in the builder. Fails if whole numbers overflow, blaming that line. */
bool scaler_finish(struct scaler *scaler, struct table_builder *builder, const struct lines *lines,
                   uint64_t line, struct error *error);

void scaler_free(struct scaler *scaler);

#endif
