#include "files/permissions.h"

#include <stdint.h>
#include <unistd.h>

#include "base/native.h"

enum { ACL_MAX_SIZE = 64 * 1024 };

bool permissions_may_inherit(int directory, const struct stat *old)
{
    struct stat status;
    return old->st_uid == geteuid() ||
           (fstat(directory, &status) == 0 &&
            !(status.st_mode & S_ISVTX && status.st_mode & (S_IWGRP | S_IWOTH)));
}

mode_t permissions_without_acl(const struct file_ref *file, mode_t mode, bool *has_acl)
{
    /* Linux has a version, and then for each entry a tag, permissions and an id, little-endian. */
    enum { VERSION_SIZE = 4, ENTRY_SIZE = 8, PERMISSIONS_AT = 2, OWNING_GROUP_TAG = 4 };
    uint8_t acl[ACL_MAX_SIZE];
    *has_acl = native_read_acl(file->fd, file->name, NULL, 0) != 0;
    if (!*has_acl)
        return mode;
    const ssize_t size = native_read_acl(file->fd, file->name, acl, sizeof acl);
    mode_t group = 0;
    for (ssize_t at = VERSION_SIZE; at + ENTRY_SIZE <= size; at += ENTRY_SIZE)
        if (acl[at] == OWNING_GROUP_TAG)
            group = acl[at + PERMISSIONS_AT] & S_IRWXO;
    return mode & (mode_t)(~(mode_t)S_IRWXG | group << 3);
}

mode_t permissions_for_another_group(mode_t mode)
{
    const mode_t common = mode >> 3 & mode & S_IRWXO;
    return (mode & S_IRWXU) | common << 3 | common;
}

void permissions_copy(const struct file_ref *model, int fd)
{
    const struct stat *const status = model->status;
    const mode_t mode = status->st_mode & PERMISSION_BITS;
    uint8_t acl[ACL_MAX_SIZE];
    const ssize_t acl_size = native_read_acl(model->fd, model->name, acl, sizeof acl);
    const bool same_group = fchown(fd, status->st_uid, status->st_gid) == 0 ||
                            fchown(fd, (uid_t)-1, status->st_gid) == 0;
    /* Setting the ACL sets the mode that it had, and the model's may have been narrowed since. */
    if (acl_size > 0 && same_group && native_write_acl(fd, acl, (size_t)acl_size)) {
        fchmod(fd, mode);
        return;
    }
    /* With an ACL on either, even one from the directory, the mode does not tell who has access. */
    if (acl_size != 0 || !native_write_acl(fd, NULL, 0))
        fchmod(fd, mode & S_IRWXU);
    else
        fchmod(fd, same_group ? mode : permissions_for_another_group(mode));
}
