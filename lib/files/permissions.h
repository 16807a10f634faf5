/*
 * Handing one file's owner, mode and ACL on to another, without opening it to anybody new. What the
 * system refuses is done without. Where it fails, these return false with errno set.
 */
#ifndef FILES_PERMISSIONS_H
#define FILES_PERMISSIONS_H

#include <stdbool.h>
#include <sys/stat.h>

#define PERMISSION_BITS ((mode_t)(S_IRWXU | S_IRWXG | S_IRWXO))
#define NEW_FILE_MODE ((mode_t)0666)
#define PRIVATE_MODE ((mode_t)0600)

/* An entry in the directory `fd` or, if `name` is NULL, the open file `fd` itself. */
struct file_ref {
    int fd;
    const char *name;
    const struct stat *status;
};

/*
 * Whether a file that replaces `old` in that directory may take over its owner and mode. Only a
 * regular file's, and not in a shared directory such as /tmp, where another user may have put `old`
 * there for just that purpose.
 */
bool permissions_may_inherit(int directory, const struct stat *old, bool *may);

/*
 * The mode for a file that cannot keep its group. Some people then move between "group" and
 * "others", so each class gets only the bits that both had.
 */
mode_t permissions_for_another_group(mode_t mode);

/*
 * Where a file has an ACL, the group bits of its mode are only a limit for everybody whom the ACL
 * names. This puts what the file's own group really may do in their place.
 */
bool permissions_without_acl(const struct file_ref *file, mode_t *mode, bool *has_acl);

/* Sets the owner and the group, as far as that is allowed. */
bool permissions_give_away(int fd, uid_t owner, gid_t group, bool *has_group);

/*
 * Gives the file at `fd`, which must be private so far, the model's owner, mode and ACL. Where the
 * system cannot carry something over, the file ends up less open than the model.
 */
bool permissions_copy(const struct file_ref *model, int fd);

/*
 * Takes a mode that was meant for that owner and group. If the file has another owner, the
 * set-user-ID bit is dropped, and if it has another group, the set-group-ID bit.
 */
static inline mode_t permissions_for(mode_t mode, uid_t owner, gid_t group,
                                     const struct stat *status)
{
    return mode & (mode_t)(PERMISSION_BITS | S_ISVTX | (status->st_uid == owner ? S_ISUID : 0) |
                           (status->st_gid == group ? S_ISGID : 0));
}

#endif
