#include "os/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "os/descriptor.h"
#include "os/native.h"
#include "os/signals.h"

enum { NAME_ATTEMPTS = 100 };

/* Gives an unnamed draft a temporary name or, if there is no file yet, makes one under it. */
static bool take_temporary_name(struct draft *draft, mode_t mode)
{
    bool named = false;
    signals_hold();
    errno = EEXIST;
    for (int attempt = 0; !named && errno == EEXIST && attempt < NAME_ATTEMPTS; attempt++) {
        unique_name(draft->temporary, ".huff-");
        if (draft->fd >= 0) {
            named = native_link_unnamed(draft->fd, draft->directory, draft->temporary);
        } else {
            draft->fd = openat(draft->directory, draft->temporary,
                               O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
            named = draft->fd >= 0;
        }
    }
    if (named)
        signals_remove_on_death(draft->directory, draft->temporary);
    else
        draft->temporary[0] = '\0';
    signals_release();
    return named;
}

/* Best effort, since some file systems have no owners or modes. The draft starts out private. */
static void inherit(const struct draft *draft, const struct stat *old)
{
    mode_t mode = old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    const bool same_group = fchown(draft->fd, old->st_uid, old->st_gid) == 0 ||
                            fchown(draft->fd, (uid_t)-1, old->st_gid) == 0;
    /* Another group is to get no more than it had as part of "others". */
    if (!same_group)
        mode &= (mode_t)~S_IRWXG | (mode & S_IRWXO) << 3;
    fchmod(draft->fd, mode);
}

bool draft_open(struct draft *draft, int directory, const struct stat *old)
{
    const mode_t mode = old ? 0600 : 0666;
    *draft = (struct draft){.fd = native_open_unnamed(directory, mode), .directory = directory};
    if (draft->fd < 0 && !take_temporary_name(draft, mode))
        return false;
    if (old)
        inherit(draft, old);
    return true;
}

static bool close_draft(struct draft *draft)
{
    const int fd = draft->fd;
    draft->fd = -1;
    return fd < 0 || descriptor_close(fd);
}

void draft_discard(struct draft *draft)
{
    const int saved = errno;
    close_draft(draft);
    if (draft->temporary[0]) {
        signals_hold();
        unlinkat(draft->directory, draft->temporary, 0);
        signals_remove_on_death(-1, NULL);
        signals_release();
        draft->temporary[0] = '\0';
    }
    errno = saved;
}

static bool rename_draft(const struct draft *draft, const char *name, bool replace)
{
    const int directory = draft->directory;
    if (!replace && linkat(directory, draft->temporary, directory, name, 0) == 0)
        return true;
    /* Some file systems have no links. There, looking first is the best that can be done. */
    struct stat status;
    if (!replace && fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0) {
        errno = EEXIST;
        return false;
    }
    return renameat(directory, draft->temporary, directory, name) == 0;
}

/* An unnamed file must be linked before it is closed, so a failed close takes the name back. */
static bool close_linked(struct draft *draft, const char *name)
{
    if (close_draft(draft))
        return true;
    const int saved = errno;
    unlinkat(draft->directory, name, 0);
    errno = saved;
    return false;
}

bool draft_commit(struct draft *draft, const char *name, bool replace)
{
    const bool unnamed = !draft->temporary[0];
    if (unnamed && native_link_unnamed(draft->fd, draft->directory, name))
        return close_linked(draft, name);
    const bool ok = (!unnamed || (errno == EEXIST && replace && take_temporary_name(draft, 0))) &&
                    close_draft(draft) && rename_draft(draft, name, replace);
    draft_discard(draft);
    return ok;
}
