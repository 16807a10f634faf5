/* Where an archive goes, such that a failure or a slip of the hand destroys nothing. */
#ifndef JOB_DESTINATION_H
#define JOB_DESTINATION_H

#include "base/path.h"
#include "files/atomic_file.h"
#include "io/output.h"

struct destination {
    struct output output;
    struct stat written; /* the file that the bytes go to */

    bool is_atomic; /* otherwise they are written straight through */
    struct atomic_file file;
    char path[PATH_SIZE]; /* with symlinks resolved */
    bool replacing, old_is_precious;
    struct stat old;
    int old_fd; /* held open, so that no other file can come by its inode number; or -1 */
};

/* "-" is standard output. After success, call destination_commit or destination_abandon. */
bool destination_open(struct destination *destination, const char *path, bool force,
                      struct error *error);

bool destination_commit(struct destination *destination, struct error *error);
void destination_abandon(struct destination *destination);

enum self_input {
    NOT_SELF,
    SELF,         /* the archive, old or new */
    SELF_PRECIOUS /* the file that is to be replaced, and is no archive */
};

enum self_input destination_compare(const struct destination *destination,
                                    const struct stat *input);

#endif
