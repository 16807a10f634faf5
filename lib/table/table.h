/* A frequency table or a code table: the unit of the text that passes between the filters. */
#ifndef TABLE_TABLE_H
#define TABLE_TABLE_H

#include "base/path.h"
#include "format/member.h"
#include "huffman/alphabet.h"
#include "huffman/canonical.h"
#include "table/annotations.h"
#include "table/scale.h"

enum table_kind { TABLE_OF_COUNTS, TABLE_OF_CODES };

#define SUM_TOO_LARGE "the sum of the counts does not fit in 64 bits"

struct table {
    char path[PATH_SIZE]; /* where the data is; empty if the table does not say */
    char name[NAME_MAX_SIZE + 1];
    struct annotations annotations;

    /* The symbols of a table of version 2, sorted. NULL in version 1, which has the 259. */
    struct alphabet *alphabet;

    /* In a frequency table: a count for each symbol. The sum fits in 64 bits. */
    uint64_t *counts;
    struct scale scale;

    /* In a code table. Never over-subscribed. */
    struct codebook codebook;
    struct code code; /* the same, in version 1 only */
};

/* The word that opens a stream of such tables. */
static inline const char *table_opener(enum table_kind kind)
{
    return kind == TABLE_OF_COUNTS ? "#huff-freq" : "#huff-table";
}

static inline const char *table_version(bool is_named)
{
    return is_named ? "2" : "1";
}

/* The name that data at this path is stored under, unless another is given. */
static inline const char *table_default_name(const char *path)
{
    return path_is_standard(path) ? "" : path_last(path);
}

#endif
