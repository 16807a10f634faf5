/* The file that huff makes of an input. It appears whole or not at all, and resembles the input. */
#ifndef JOB_STREAM_RESULT_FILE_H
#define JOB_STREAM_RESULT_FILE_H

#include "files/permissions.h"
#include "job/stream/conversion.h"

/* Converts the source into the file at `path`, whose last component is a name in `directory`. */
bool result_file_write(const struct stream_request *request, const struct job *job,
                       struct source *source, int directory, const char *path,
                       struct stream_summary *summary, struct error *error);

/*
 * Call this once the result is in place. With --rm it removes the input, and fails if the input
 * changed while it was read. Without --rm, such a change gets a warning.
 */
bool result_file_settle_input(const struct stream_request *request, const struct job *job,
                              const struct source *source, int directory, const char *name,
                              struct error *error);

#endif
