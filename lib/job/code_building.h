/* The work of huff-table: a code for each table, or for all together. */
#ifndef JOB_CODE_BUILDING_H
#define JOB_CODE_BUILDING_H

#include "job/job.h"
#include "table/import/columns.h"

enum code_view { VIEW_TABLE, VIEW_STATS, VIEW_DOT };

struct code_request {
    const char *const *paths; /* of the tables; at least one */
    size_t path_count;
    const struct columns *columns; /* or NULL */
    bool recode;                   /* the input is code tables, so none of the next three applies */
    bool merge;
    bool complete;
    unsigned max_length; /* at most CODE_MAX_LENGTH */
    enum code_view view;
};

bool build_codes(const struct code_request *request, const struct job *job, struct error *error);

#endif
