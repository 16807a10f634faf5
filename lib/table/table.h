/* A frequency table or a code table: the unit of the text that passes between the filters. */
#ifndef TABLE_TABLE_H
#define TABLE_TABLE_H

#include "base/path.h"
#include "format/member.h"
#include "huffman/canonical.h"
#include "table/annotations.h"
#include "table/scale.h"

enum table_kind { TABLE_OF_COUNTS, TABLE_OF_CODES };

#define TABLE_VERSION "1"
#define SUM_TOO_LARGE "the sum of the counts does not fit in 64 bits"

struct table {
    char path[PATH_SIZE]; /* where the data is; empty if the table does not say */
    char name[NAME_MAX_SIZE + 1];
    struct annotations annotations;
    uint64_t counts[SYMBOL_COUNT]; /* in a frequency table; the sum fits in 64 bits */
    struct scale scale;
    struct code code; /* in a code table; never over-subscribed */
};

/* The word that opens a stream of such tables. */
static inline const char *table_opener(enum table_kind kind)
{
    return kind == TABLE_OF_COUNTS ? "#huff-freq" : "#huff-table";
}

/* The name that data at this path is stored under, unless another is given. */
static inline const char *table_default_name(const char *path)
{
    return path_is_standard(path) ? "" : path_last(path);
}

#endif
