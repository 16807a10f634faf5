/* What every job is given: its output, its threads, and where its messages and progress go. */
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

/*
 * Deals with an input that cannot be stored, for the reason in `error`. Returns whether the job
 * goes on without it.
 */
static inline bool job_leave_out(const struct job *job, bool keep_going, struct error *error)
{
    if (keep_going)
        job->notify(NOTICE_OMISSION, NULL, "%s; left out", error->text);
    else if (!error->advice)
        error->advice = "--keep-going leaves such inputs out";
    return keep_going;
}

/* Warns that a file which a walk found has since vanished, or has become another kind of file. */
static inline void job_note_gone(const struct job *job, const char *path)
{
    job->notify(NOTICE_WARNING, path, "is gone, or is no longer what was found; left out");
}

/* Has the job's progress follow the reading of this source from now on. */
static inline void job_watch(const struct job *job, struct source *source)
{
    progress_begin(job->progress, source_size(source));
    if (job->progress)
        source->observer = (struct observer){progress_reach, job->progress};
}

#endif
