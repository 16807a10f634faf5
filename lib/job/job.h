/* What every job works with, and who hears from it. */
#ifndef JOB_JOB_H
#define JOB_JOB_H

#include "io/output.h"
#include "io/workers.h"
#include "process/progress.h"

struct job {
    struct output *output; /* standard output */
    struct workers *workers;
    notify_fn *notify;
    struct progress *progress; /* or NULL */
};

/* Has the job's progress follow the reading of this source from now on. */
static inline void job_watch(const struct job *job, struct source *source)
{
    progress_begin(job->progress, source_size(source));
    if (job->progress)
        source->observer = (struct observer){progress_reach, job->progress};
}

#endif
