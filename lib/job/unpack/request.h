/* What huff-unpack is asked to do. */
#ifndef JOB_UNPACK_REQUEST_H
#define JOB_UNPACK_REQUEST_H

#include "archive/read/reading.h"
#include "job/select/exclusions.h"

enum unpack_action {
    UNPACK_PRINT,
    UNPACK_EXTRACT,
    UNPACK_LIST,
    UNPACK_TEST,
    UNPACK_DIFF,
    UNPACK_TABLES,
    UNPACK_EXPLAIN
};

struct unpack_request {
    enum unpack_action action;
    const char *archive; /* "-" for standard input */
    const char *const *members;
    size_t member_count;
    const char *member_list; /* a file that names more members, or NULL */
    bool list_has_nuls;
    const struct exclusions *exclusions;
    const char *directory; /* to extract into, or to compare with */
    bool keep;             /* existing files */
    bool preserve;
    bool xattrs;
    bool sparse;
    bool finds_extras;     /* in a comparison: names that the archive lacks */
    bool one_file_system;  /* in looking for those */
    uint64_t stripped;     /* how many components to drop from the start of each name */
    bool detailed;         /* a listing or an explanation */
    const char *raw_table; /* or NULL */
    bool tokens;           /* write the symbols of raw messages one to a line */
    struct reading_style style;
};

#endif
