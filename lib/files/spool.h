/* A directory of copies of input that cannot be read twice. */
#ifndef FILES_SPOOL_H
#define FILES_SPOOL_H

#include "base/error.h"
#include "base/path.h"

#define TMPDIR_ADVICE "; set TMPDIR to use another place"

struct spool {
    const char *directory;
    bool private; /* refuse a directory that exists, as is wise in a shared TMPDIR */
    bool ready;
    char copy[PATH_SIZE]; /* the path of the latest */
};

/* Makes a file, and the directory if need be, and returns its descriptor or -1. */
int spool_begin(struct spool *spool, struct error *error);

/*
 * Call this after each spool_begin that succeeded. Without `keep`, the copy is removed. So it is if
 * a signal kills the process before this call.
 */
void spool_end(struct spool *spool, bool keep);

/* TMPDIR, or else /tmp. */
const char *spool_parent(void);

/* Makes up the name of a private directory under TMPDIR. */
bool spool_choose(char directory[PATH_SIZE], struct error *error);

/* Removes a private directory and the copies in it, if it came to exist. */
void spool_remove(const char *directory);

#endif
