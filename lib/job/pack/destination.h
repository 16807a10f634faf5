/* Where an archive goes, such that a failure or a slip of the hand destroys nothing. */
#ifndef JOB_PACK_DESTINATION_H
#define JOB_PACK_DESTINATION_H

#include "base/path.h"
#include "files/atomic_file.h"
#include "io/output.h"

struct destination {
    struct output output;
    struct stat written; /* the file that the bytes go to */

    bool is_atomic; /* otherwise they are written straight through */
    struct atomic_file file;
    bool is_discreet;     /* see DESTINATION_DISCREET */
    char path[PATH_SIZE]; /* with symlinks resolved */

    /* Of the file that has the archive's name now. */
    bool replacing;       /* there is one, and it is a regular file */
    bool old_is_precious; /* it is neither empty nor an archive */
    bool inherits;        /* the archive takes over its owner and permissions */
    struct stat old;
    int old_fd; /* held open, so that no other file can come by its inode number; or -1 */
};

enum destination_flag {
    DESTINATION_FORCE = 1,
    /* The file stays private until destination_commit opens it to an audience. */
    DESTINATION_DISCREET = 2,
};

/* "-" is standard output. After success, call destination_commit or destination_abandon. */
bool destination_open(struct destination *destination, const char *path, unsigned flags,
                      struct error *error);

/* `classes` says who may read a discreet file, as a union of S_IRWXU, S_IRWXG and S_IRWXO. */
bool destination_commit(struct destination *destination, mode_t classes, struct error *error);
void destination_abandon(struct destination *destination);

/* The file whose owner and group the archive is to have. */
static inline const struct stat *destination_model(const struct destination *destination)
{
    return destination->inherits ? &destination->old : &destination->written;
}

/* Whether an input is the destination itself. */
enum self_input {
    NOT_SELF,
    SELF,         /* the archive, old or new */
    SELF_PRECIOUS /* the file that is to be replaced, and is no archive */
};

enum self_input destination_compare(const struct destination *destination,
                                    const struct stat *input);

#endif
