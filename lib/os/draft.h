/*
 * A file that takes its name only when it is whole. Where the system allows, it has no name at all
 * until then, and not even kill -9 leaves anything behind. A process has one draft at a time.
 * Functions that fail set errno.
 */
#ifndef OS_DRAFT_H
#define OS_DRAFT_H

#include <stdbool.h>
#include <sys/stat.h>

#include "os/unique.h"

struct draft {
    int fd;
    int directory;                    /* stays the caller's */
    char temporary[UNIQUE_NAME_SIZE]; /* empty while there is no such name */
};

/* If `old` is not NULL, the draft gets that file's permissions and, if allowed, its owner. */
bool draft_open(struct draft *draft, int directory, const struct stat *old);

/* Each ends the draft. Without `replace`, a name that is taken fails with EEXIST. */
bool draft_commit(struct draft *draft, const char *name, bool replace);
void draft_discard(struct draft *draft);

#endif
