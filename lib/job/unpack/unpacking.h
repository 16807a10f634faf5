/* The work of huff-unpack: one pass over an archive, doing one thing with each selected member. */
#ifndef JOB_UNPACK_UNPACKING_H
#define JOB_UNPACK_UNPACKING_H

#include "archive/read/reader.h"
#include "job/job.h"
#include "job/select/exclusions.h"

enum unpack_action {
    UNPACK_PRINT,
    UNPACK_EXTRACT,
    UNPACK_LIST,
    UNPACK_TEST,
    UNPACK_TABLES,
    UNPACK_EXPLAIN
};

struct unpack_request {
    enum unpack_action action;
    const char *archive; /* "-" for standard input */
    const char *const *members;
    size_t member_count;
    const struct exclusions *exclusions;
    const char *directory;
    bool keep;
    bool preserve;
    bool detailed;         /* a listing or an explanation */
    const char *raw_table; /* or NULL */
    struct reading_style style;
};

bool unpack_archive(const struct unpack_request *request, const struct job *job,
                    struct error *error);

#endif
