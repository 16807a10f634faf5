/* Handing one file's owner, mode and ACL on to another, without opening it to anybody new. */
#ifndef FILES_PERMISSIONS_H
#define FILES_PERMISSIONS_H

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
 * The file at `fd` must be private so far. Where the system cannot carry something over, it ends up
 * less open than the model.
 */
void permissions_copy(const struct file_ref *model, int fd);

/*
 * A mode that went with that owner and group, less any set-id bit whose id the file does not have.
 */
static inline mode_t permissions_for(mode_t mode, uid_t owner, gid_t group,
                                     const struct stat *status)
{
    return mode & (mode_t)(PERMISSION_BITS | S_ISVTX | (status->st_uid == owner ? S_ISUID : 0) |
                           (status->st_gid == group ? S_ISGID : 0));
}

#endif
