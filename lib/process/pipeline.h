/* Running programs joined by pipes, without a shell, and leaving none behind. */
#ifndef PROCESS_PIPELINE_H
#define PROCESS_PIPELINE_H

#include <sys/types.h>

#include "base/error.h"
#include "base/path.h"

enum exit_status {
    STATUS_SUCCESS,
    STATUS_FAILURE,
    STATUS_USAGE,
    STATUS_INCOMPLETE, /* done, but something was left out */
    STATUS_ECHO,       /* a stage's input broke off; the stage before it reports why */
};

struct stage {
    char path[PATH_SIZE];
    const char **arguments; /* from the program's name to a NULL */
    int input_fd;           /* where it gets the output of the stage before */
    pid_t pid;              /* 0 unless it is running */
};

struct outcome {
    int status; /* that of the first stage to fail, which has said why; or STATUS_INCOMPLETE */
    int signal; /* if not 0, the caller is to tidy up and die of this */
};

/*
 * Runs the stages and waits for them. An interrupting signal (signals.h) stops them, and such
 * signals stay blocked afterwards, so that the caller can tidy up. False if the pipeline failed in
 * a way that no stage could report.
 */
bool pipeline_run(struct stage *stages, size_t count, struct outcome *outcome, struct error *error);

#endif
