/* The work of huff: each file to a stream or back, in one pass. */
#ifndef JOB_STREAM_STREAMING_H
#define JOB_STREAM_STREAMING_H

#include "job/job.h"
#include "job/stream/request.h"

/* A failure on one file is reported, and the others go on. False if standard output fails. */
bool stream_files(const struct stream_request *request, const struct job *job, struct error *error);

#endif
