#include "files/permissions.h"

#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"

/* Linux has a version, and then for each entry a tag, permissions and an id, little-endian. */
enum { ACL_MAX_SIZE = 64 * 1024, VERSION_SIZE = 4, ENTRY_SIZE = 8, PERMISSIONS_AT = 2 };
enum acl_tag { NAMED_USER = 2, OWNING_GROUP = 4, NAMED_GROUP = 8, MASK = 16, OTHERS = 32 };

bool permissions_may_inherit(int directory, const struct stat *old, bool *may)
{
    struct stat status = {0};
    if (S_ISREG(old->st_mode) && old->st_uid != geteuid() && fstat(directory, &status) != 0)
        return false;
    const bool is_shared = status.st_mode & S_ISVTX && status.st_mode & (S_IWGRP | S_IWOTH);
    *may = S_ISREG(old->st_mode) && !is_shared;
    return true;
}

/* What every entry with this tag allows, as the bits for others. */
static mode_t allowed_to_all(const uint8_t *acl, size_t size, enum acl_tag tag)
{
    mode_t allowed = S_IRWXO;
    for (size_t at = VERSION_SIZE; at + ENTRY_SIZE <= size; at += ENTRY_SIZE)
        if (acl[at] == tag)
            allowed &= acl[at + PERMISSIONS_AT];
    return allowed;
}

bool permissions_without_acl(const struct file_ref *file, mode_t *mode, bool *has_acl)
{
    uint8_t acl[ACL_MAX_SIZE];
    ssize_t size = native_read_acl(file->fd, file->name, NULL, 0);
    *has_acl = size != 0;
    if (size > 0)
        size = native_read_acl(file->fd, file->name, acl, sizeof acl);
    const mode_t group = size < 0 ? 0 : allowed_to_all(acl, (size_t)size, OWNING_GROUP);
    *mode &= (mode_t)(~(mode_t)S_IRWXG | group << 3);
    return size >= 0;
}

mode_t permissions_for_lost_acl(mode_t mode, const uint8_t *acl, size_t size)
{
    mode_t group = S_IRWXO;
    mode_t others = S_IRWXO;
    const mode_t mask = allowed_to_all(acl, size, MASK);
    for (size_t at = VERSION_SIZE; at + ENTRY_SIZE <= size; at += ENTRY_SIZE) {
        const mode_t allowed = acl[at + PERMISSIONS_AT] & mask;
        if (acl[at] == NAMED_USER)
            group &= allowed;
        if (acl[at] == NAMED_USER || acl[at] == NAMED_GROUP)
            others &= allowed;
    }
    return mode & (SPECIAL_BITS | S_IRWXU | group << 3 | others);
}

mode_t permissions_for_another_group(mode_t mode)
{
    const mode_t common = mode >> 3 & mode & S_IRWXO;
    return (mode & S_IRWXU) | common << 3 | common;
}

void permissions_note_error(int *failure)
{
    if (*failure == 0 || is_refusal(*failure))
        *failure = errno;
}

void permissions_note_failure(int *failure)
{
    if (!is_refusal(errno))
        permissions_note_error(failure);
}

/*
 * Setting an ACL sets the mode that it implies, and the caller may have asked for a narrower one.
 */
static void limit_acl(uint8_t *acl, size_t size, mode_t mode)
{
    for (size_t at = VERSION_SIZE; at + ENTRY_SIZE <= size; at += ENTRY_SIZE) {
        if (acl[at] == MASK)
            acl[at + PERMISSIONS_AT] &= (uint8_t)(mode >> 3);
        if (acl[at] == OTHERS)
            acl[at + PERMISSIONS_AT] &= (uint8_t)mode;
    }
}

void permissions_copy(const struct file_ref *model, int fd, int *failure)
{
    mode_t mode = model->status->st_mode & PERMISSION_BITS;
    uint8_t acl[ACL_MAX_SIZE];
    const ssize_t acl_size = native_read_acl(model->fd, model->name, acl, sizeof acl);
    if (acl_size < 0)
        permissions_note_failure(failure);
    const bool same_group = fchown(fd, (uid_t)-1, model->status->st_gid) == 0;
    if (!same_group)
        permissions_note_failure(failure);
    if (acl_size > 0)
        limit_acl(acl, (size_t)acl_size, mode);
    /* With an ACL on either, even one from the directory, the mode does not tell who has access. */
    if (acl_size < 0 || (acl_size > 0 && !same_group)) {
        mode &= S_IRWXU;
    } else if (!native_write_acl(fd, acl, (size_t)acl_size)) {
        permissions_note_failure(failure);
        mode &= S_IRWXU;
    } else if (!same_group) {
        mode = permissions_for_another_group(mode);
    }
    if (fchmod(fd, mode) != 0)
        permissions_note_failure(failure);
}

bool permissions_add_special(int fd, mode_t mode, uid_t owner, gid_t group)
{
    struct stat status;
    if (!(mode & SPECIAL_BITS))
        return true;
    if (fstat(fd, &status) != 0)
        return false;
    const mode_t present = status.st_mode & (SPECIAL_BITS | PERMISSION_BITS);
    const mode_t wanted = present | permissions_for(mode & SPECIAL_BITS, owner, group, &status);
    return wanted == present || fchmod(fd, wanted) == 0;
}
