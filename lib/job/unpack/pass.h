/*
 * One pass over an archive, doing one thing with each selected member: printing, extracting,
 * listing, testing or comparing it, or printing its table. The pass decides what damage ends it.
 */
#ifndef JOB_UNPACK_PASS_H
#define JOB_UNPACK_PASS_H

#include "job/diff/comparison.h"
#include "job/job.h"
#include "job/select/selection.h"
#include "job/unpack/request.h"

struct pass_plan {
    const struct unpack_request *request;
    const struct job *job;
    struct source *source; /* seekable, if the pass extracts or the selection is unsure */
    struct reading_style style;
    struct selection *selection;
    struct comparison *comparison; /* for --diff; otherwise NULL */
    size_t copy_history; /* if not 0, how much of a pipe's copy to keep behind the reader */
};

bool pass_run(const struct pass_plan *plan, struct error *error);

#endif
