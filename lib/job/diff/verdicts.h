/* What has been found of each name in the archive, and the lines that report it. */
#ifndef JOB_DIFF_VERDICTS_H
#define JOB_DIFF_VERDICTS_H

#include "base/hash_table.h"
#include "files/temp_buffer.h"
#include "job/job.h"

/* In the order in which they are printed. */
enum difference {
    DIFFERENCE_MISSING = 1 << 0,
    DIFFERENCE_TYPE = 1 << 1,
    DIFFERENCE_CONTENT = 1 << 2,
    DIFFERENCE_LINK = 1 << 3,
    DIFFERENCE_MODE = 1 << 4,
    DIFFERENCE_OWNER = 1 << 5,
    DIFFERENCE_TIME = 1 << 6,
    DIFFERENCE_XATTRS = 1 << 7,
    DIFFERENCE_EXTRA = 1 << 8,
    /* The file cannot be read. That has been reported as a failure, and is not printed. */
    DIFFERENCE_UNKNOWN = 1 << 9,
};

/* Starts as all zeros. Paths are below the directory that is compared, and have no final slash. */
struct verdicts {
    /* From a path to the number of its latest verdict, and to its early differences. */
    struct hash_table names;
    uint64_t count;
    struct temp_buffer log; /* the verdicts that have any difference, in order */
};

/* Keeps what comparing a member's content has found, until the member is judged. */
bool verdicts_set_early(struct verdicts *verdicts, const char *path, unsigned differences,
                        struct error *error);
unsigned verdicts_early(const struct verdicts *verdicts, const char *path);

struct verdict {
    const char *path;
    bool is_directory;
    unsigned differences;
    const char *link_target; /* the path of the file that a hard link is to be; otherwise empty */
};

/* Adds a verdict, which replaces any earlier one on that path. */
bool verdicts_add(struct verdicts *verdicts, const struct verdict *verdict, struct error *error);

/* Whether a member has that path. */
bool verdicts_has(const struct verdicts *verdicts, const char *path);

/* Prints a line for each verdict that stands and has a difference. */
bool verdicts_print(struct verdicts *verdicts, const struct job *job, struct error *error);

void verdicts_free(struct verdicts *verdicts);

#endif
