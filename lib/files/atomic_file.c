#include "files/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "process/signals.h"

enum { NAME_ATTEMPTS = 100, COPY_SIZE = 64 * 1024 };

/* Some systems, such as Android, make unnamed files and then refuse to link them. */
static bool linking_is_refused;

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

bool draft_open(struct draft *draft, int directory, const struct file_ref *model)
{
    const mode_t mode = model ? 0600 : 0666;
    *draft = (struct draft){.fd = linking_is_refused ? -1 : native_open_unnamed(directory, mode),
                            .directory = directory};
    if (draft->fd < 0 && !take_temporary_name(draft, mode))
        return false;
    if (model)
        permissions_copy(model, draft->fd);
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
    if (!replace && fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0)
        errno = EEXIST;
    if (!replace && errno != ENOENT)
        return false;
    return renameat(directory, draft->temporary, directory, name) == 0;
}

/* A file system reports lost writes at the first close, so a duplicate asks before there is a name.
 */
static bool confirm_writes(int fd)
{
    const int duplicate = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return duplicate >= 0 && descriptor_close(duplicate);
}

/* An unnamed file must be linked before its last close. Should that fail, the name is taken back.
 */
static bool close_linked(struct draft *draft, const char *name)
{
    if (close_draft(draft))
        return true;
    const int saved = errno;
    unlinkat(draft->directory, name, 0);
    errno = saved;
    return false;
}

static bool copy_content(int from, int to)
{
    char bytes[COPY_SIZE];
    ssize_t got = 0;
    while ((got = descriptor_read(from, bytes, sizeof bytes)) > 0)
        if (!descriptor_write(to, &(struct iovec){bytes, (size_t)got}, 1))
            return false;
    return got == 0;
}

/* Commits a named copy in place of an unnamed file that cannot be linked. */
static bool commit_copy(const struct draft *draft, const char *name, unsigned flags)
{
    struct stat status;
    struct draft copy;
    linking_is_refused = true;
    if (fstat(draft->fd, &status) != 0 ||
        !draft_open(&copy, draft->directory, &(struct file_ref){draft->fd, NULL, &status}))
        return false;
    fchmod(draft->fd, S_IRUSR);
    const int from = native_reopen_unnamed(draft->fd);
    const bool copied = from >= 0 && copy_content(from, copy.fd);
    descriptor_discard(from);
    if (!copied) {
        draft_discard(&copy);
        return false;
    }
    futimens(copy.fd, (struct timespec[]){status.st_atim, status.st_mtim});
    return draft_commit(&copy, name, flags);
}

static bool publish(struct draft *draft, const char *name, unsigned flags)
{
    const bool replace = flags & COMMIT_REPLACE;
    if (flags & COMMIT_SYNC && !descriptor_sync(draft->fd))
        return false;
    if (!draft->temporary[0]) {
        if (!confirm_writes(draft->fd))
            return false;
        if (native_link_unnamed(draft->fd, draft->directory, name))
            return close_linked(draft, name);
        if (errno == EEXIST && !replace)
            return false;
        if (errno != EEXIST || !take_temporary_name(draft, 0))
            return (errno == EPERM || errno == EACCES || errno == EXDEV || is_unsupported(errno)) &&
                   commit_copy(draft, name, flags);
    }
    return close_draft(draft) && rename_draft(draft, name, replace);
}

bool draft_commit(struct draft *draft, const char *name, unsigned flags)
{
    const bool ok = publish(draft, name, flags);
    draft_discard(draft);
    return ok;
}
