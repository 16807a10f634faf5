/* What huff is asked to do. */
#ifndef JOB_STREAM_REQUEST_H
#define JOB_STREAM_REQUEST_H

#include "stream/excerpt.h"
#include "stream/writer.h"

#define STREAM_SUFFIX ".huf"

enum stream_action { STREAM_PACK, STREAM_UNPACK, STREAM_TEST, STREAM_LIST };

struct stream_request {
    enum stream_action action;
    const char *const *paths; /* at least one; "-" is standard input */
    size_t path_count;
    struct stream_style style; /* for packing */
    struct range range;        /* of each input, for unpacking */
    const char *suffix;
    const char *output; /* the path that -o gives for the sole input's result; or NULL */
    bool to_standard_output;
    bool recursive;
    bool force;
    bool sparse;
    bool remove;      /* each input is removed once its result is on disk */
    bool synchronous; /* each result is on disk before the next is begun */
};

#endif
