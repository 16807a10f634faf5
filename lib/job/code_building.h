/* The work of huff-table: a code for each table, or for all together. */
#ifndef JOB_CODE_BUILDING_H
#define JOB_CODE_BUILDING_H

#include "job/job.h"
#include "table/import/columns.h"

enum code_view {
    VIEW_TABLE,
    VIEW_STATS,
    VIEW_DOT,
    /* These show only one code, and only once all input has been read. */
    VIEW_JSON,
    VIEW_LENGTHS,
    VIEW_C,
};

struct code_request {
    const char *const *paths; /* of the tables; at least one */
    size_t path_count;
    const struct columns *columns; /* or NULL */
    bool recode; /* the input is code tables, so neither `merge` nor `max_length` applies */
    bool merge;
    bool complete;
    unsigned max_length; /* 0 for no limit */
    enum code_view view;
    const char *prefix; /* of the names, for VIEW_C */
};

bool build_codes(const struct code_request *request, const struct job *job, struct error *error);

#endif
