#include "files/permissions.h"

#include <stdint.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"

enum { ACL_MAX_SIZE = 64 * 1024 };

bool permissions_may_inherit(int directory, const struct stat *old, bool *may)
{
    struct stat status = {0};
    if (S_ISREG(old->st_mode) && old->st_uid != geteuid() && fstat(directory, &status) != 0)
        return false;
    const bool is_shared = status.st_mode & S_ISVTX && status.st_mode & (S_IWGRP | S_IWOTH);
    *may = S_ISREG(old->st_mode) && !is_shared;
    return true;
}

bool permissions_without_acl(const struct file_ref *file, mode_t *mode, bool *has_acl)
{
    /* Linux has a version, and then for each entry a tag, permissions and an id, little-endian. */
    enum { VERSION_SIZE = 4, ENTRY_SIZE = 8, PERMISSIONS_AT = 2, OWNING_GROUP_TAG = 4 };
    uint8_t acl[ACL_MAX_SIZE];
    ssize_t size = native_read_acl(file->fd, file->name, NULL, 0);
    *has_acl = size != 0;
    if (!*has_acl)
        return true;
    if (size > 0)
        size = native_read_acl(file->fd, file->name, acl, sizeof acl);
    if (size < 0 && !is_refusal(errno) && !is_absence(errno))
        return false;
    mode_t group = 0;
    for (ssize_t at = VERSION_SIZE; at + ENTRY_SIZE <= size; at += ENTRY_SIZE)
        if (acl[at] == OWNING_GROUP_TAG)
            group = acl[at + PERMISSIONS_AT] & S_IRWXO;
    *mode &= (mode_t)(~(mode_t)S_IRWXG | group << 3);
    return true;
}

mode_t permissions_for_another_group(mode_t mode)
{
    const mode_t common = mode >> 3 & mode & S_IRWXO;
    return (mode & S_IRWXU) | common << 3 | common;
}

bool permissions_give_away(int fd, uid_t owner, gid_t group, bool *has_group)
{
    *has_group = fchown(fd, owner, group) == 0;
    if (!*has_group && is_refusal(errno))
        *has_group = fchown(fd, (uid_t)-1, group) == 0;
    return *has_group || is_refusal(errno);
}

bool permissions_copy(const struct file_ref *model, int fd)
{
    const struct stat *const status = model->status;
    mode_t mode = status->st_mode & PERMISSION_BITS;
    uint8_t acl[ACL_MAX_SIZE];
    const ssize_t acl_size = native_read_acl(model->fd, model->name, acl, sizeof acl);
    if (acl_size < 0 && !is_refusal(errno) && !is_absence(errno))
        return false;
    bool same_group = false;
    if (!permissions_give_away(fd, status->st_uid, status->st_gid, &same_group))
        return false;
    /* With an ACL on either, even one from the directory, the mode does not tell who has access. */
    if (acl_size < 0 || (acl_size > 0 && !same_group)) {
        mode &= S_IRWXU;
    } else if (!native_write_acl(fd, acl, (size_t)acl_size)) {
        if (!is_refusal(errno))
            return false;
        mode &= S_IRWXU;
    } else if (!same_group) {
        mode = permissions_for_another_group(mode);
    }
    /* Setting the ACL sets the mode that it had, and the model's may have been narrowed since. */
    return fchmod(fd, mode) == 0 || is_refusal(errno);
}
