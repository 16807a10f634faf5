/*
 * Who may read a backup: only those whom plain mode bits prove able to reach and read every input.
 * An ACL, or anything that cannot be examined, proves nothing, and so shuts everybody out.
 */
#ifndef JOB_PACK_AUDIENCE_H
#define JOB_PACK_AUDIENCE_H

#include <sys/stat.h>

#include "base/hash_table.h"
#include "files/attributes.h"

/* Set the first three fields and leave the rest zero. */
struct audience {
    uid_t owner; /* the owner and group that the archive is to have */
    gid_t group;
    mode_t classes; /* who is still admitted, as a union of S_IRWXU, S_IRWXG and S_IRWXO */

    /* The directories that have been examined: by their paths, and by their identities. */
    struct hash_table paths, directories;
};

/*
 * Narrows the audience to those who can reach the input at `path` and, unless `attributes` is NULL,
 * read it. The path of a directory ends in a slash. `may_be_link` says that its last component may
 * have been a symlink, which was followed.
 */
void audience_admit(struct audience *audience, const char *path, bool may_be_link,
                    const struct attributes *attributes, bool has_acl);

/* For an input that holds something which only root may read, whatever its mode says. */
static inline void audience_admit_nobody(struct audience *audience)
{
    audience->classes = 0;
}

void audience_free(struct audience *audience);

#endif
