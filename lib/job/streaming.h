/* The work of huff: each file to a stream or back, in one pass. */
#ifndef JOB_STREAMING_H
#define JOB_STREAMING_H

#include "archive/stream/stream.h"
#include "job/job.h"

enum stream_action { STREAM_PACK, STREAM_UNPACK, STREAM_TEST, STREAM_LIST };

struct stream_request {
    enum stream_action action;
    const char *const *paths; /* at least one; "-" is standard input */
    size_t path_count;
    struct stream_style style; /* for packing */
    bool to_standard_output;
    bool force;
    bool remove; /* each input, once its result is safe */
};

/* A failure on one file is reported, and the others go on. False if standard output fails. */
bool stream_files(const struct stream_request *request, const struct job *job, struct error *error);

#endif
