/*
 * A private copy of an archive that comes through a pipe. Extraction reads only seekable input, so
 * a file and a pipe give the same tree, and nothing is touched until the pipe has ended.
 */
#ifndef JOB_UNPACK_PIPE_COPY_H
#define JOB_UNPACK_PIPE_COPY_H

#include "archive/read/reading.h"
#include "base/path.h"
#include "job/job.h"

struct pipe_copy {
    struct temp_buffer bytes;
    struct source source;
    char directory[PATH_SIZE];
};

/*
 * Copies the pipe to the file system of `directory`, which need not exist yet, or to TMPDIR if that
 * is NULL. Call pipe_copy_free even if this fails.
 */
bool pipe_copy_make(struct pipe_copy *copy, struct source *pipe, const char *directory,
                    const struct reading_style *style, const struct job *job, struct error *error);

void pipe_copy_free(struct pipe_copy *copy);

#endif
