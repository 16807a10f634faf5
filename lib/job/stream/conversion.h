/* Packing or unpacking one open input of huff's. */
#ifndef JOB_STREAM_CONVERSION_H
#define JOB_STREAM_CONVERSION_H

#include "job/job.h"
#include "job/stream/request.h"

/* How many bytes the source must remember, if it is a pipe, for reading to go back in it. */
size_t conversion_history(const struct stream_request *request, const struct job *job);

/* The output is NULL for a test or a listing. After a success, it has been flushed. */
bool convert_source(const struct stream_request *request, const struct job *job,
                    struct source *source, struct output *output, struct stream_summary *summary,
                    struct error *error);

#endif
