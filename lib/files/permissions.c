#include "files/permissions.h"

#include <stdint.h>
#include <unistd.h>

#include "base/native.h"

enum { ACL_MAX_SIZE = 64 * 1024 };

/* Under another group, people move between "group" and "others", so both get what both had. */
static mode_t for_another_group(mode_t mode)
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
        fchmod(fd, same_group ? mode : for_another_group(mode));
}
