#include "files/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "base/path.h"
#include "process/signals.h"

enum { NAME_ATTEMPTS = 100, COPY_SIZE = 64 * 1024 };

/* Some systems, such as Android, make unnamed files and then refuse to link them. */
static atomic_bool linking_is_refused;

/* Gives an unnamed file a temporary name or, if there is no file yet, makes one under it. */
static bool take_temporary_name(struct atomic_file *file, mode_t mode)
{
    bool named = false;
    signals_hold();
    errno = EEXIST;
    for (int attempt = 0; !named && errno == EEXIST && attempt < NAME_ATTEMPTS; attempt++) {
        temporary_name(file->temporary, ".huff-");
        if (file->fd >= 0) {
            named = native_link_unnamed(file->fd, file->directory, file->temporary);
        } else {
            file->fd = openat(file->directory, file->temporary,
                              O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
            named = file->fd >= 0;
        }
    }
    if (named)
        signals_remove_on_death(file->directory, file->temporary);
    else
        file->temporary[0] = '\0';
    signals_release();
    return named;
}

int atomic_file_directory(const char *path)
{
    char parent[PATH_SIZE];
    return path_parent(parent, path) ? descriptor_open(parent, native_search_flag() | O_DIRECTORY)
                                     : -1;
}

bool atomic_file_create_unnamed(struct atomic_file *file, int directory, mode_t mode)
{
    *file =
        (struct atomic_file){.fd = linking_is_refused ? -1 : native_open_unnamed(directory, mode),
                             .directory = directory};
    return file->fd >= 0;
}

bool atomic_file_create(struct atomic_file *file, int directory, mode_t mode)
{
    return atomic_file_create_unnamed(file, directory, mode) || take_temporary_name(file, mode);
}

bool atomic_file_open(struct atomic_file *file, int directory, const struct file_ref *model)
{
    if (!atomic_file_create(file, directory, model ? PRIVATE_MODE : NEW_FILE_MODE))
        return false;
    if (model)
        atomic_file_inherit(file, model);
    return true;
}

void atomic_file_inherit(struct atomic_file *file, const struct file_ref *model)
{
    permissions_copy(model, file->fd, &file->metadata_failure);
    file->has_model = true;
    file->owner = model->status->st_uid;
    file->group = model->status->st_gid;
}

void atomic_file_inherit_times(struct atomic_file *file, const struct stat *model)
{
    if (futimens(file->fd, (struct timespec[]){model->st_atim, model->st_mtim}) != 0)
        permissions_note_failure(&file->metadata_failure);
    file->special_bits = model->st_mode & SPECIAL_BITS;
}

static void give_away(struct atomic_file *file)
{
    if (!file->has_model)
        return;
    /* Even our own id is set, since a server may have made the file under another. */
    if (fchown(file->fd, file->owner, (gid_t)-1) != 0)
        permissions_note_failure(&file->metadata_failure);
    if (!permissions_add_special(file->fd, file->special_bits, file->owner, file->group))
        permissions_note_failure(&file->metadata_failure);
}

bool atomic_file_check_metadata(const struct atomic_file *file, const char *path,
                                struct error *error)
{
    return file->metadata_failure == 0 ||
           fail(error, path, "is written, but its mode, owner or time cannot be set: %s",
                strerror(file->metadata_failure));
}

static bool close_file(struct atomic_file *file)
{
    const int fd = file->fd;
    file->fd = -1;
    return fd < 0 || descriptor_close(fd);
}

void atomic_file_discard(struct atomic_file *file)
{
    const int saved = errno;
    close_file(file);
    if (file->temporary[0]) {
        signals_hold();
        unlinkat(file->directory, file->temporary, 0);
        signals_remove_on_death(-1, NULL);
        signals_release();
        file->temporary[0] = '\0';
    }
    errno = saved;
}

static bool rename_file(const struct atomic_file *file, const char *name, bool replace)
{
    const int directory = file->directory;
    if (!replace && linkat(directory, file->temporary, directory, name, 0) == 0)
        return unlinkat(directory, file->temporary, 0) == 0;
    /* Some file systems have no links. There, looking first is the best that can be done. */
    struct stat status;
    if (!replace && fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0)
        errno = EEXIST;
    if (!replace && errno != ENOENT)
        return false;
    return renameat(directory, file->temporary, directory, name) == 0;
}

/*
 * A file system reports lost writes at the first close, so a duplicate asks before there is a name.
 */
static bool confirm_writes(int fd)
{
    const int duplicate = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return duplicate >= 0 && descriptor_close(duplicate);
}

/*
 * An unnamed file must be linked before its last close. Should that fail, the name is taken back.
 */
static bool close_linked(struct atomic_file *file, const char *name)
{
    if (close_file(file))
        return true;
    const int saved = errno;
    unlinkat(file->directory, name, 0);
    errno = saved;
    return false;
}

bool atomic_file_link(struct atomic_file *file, const char *name)
{
    return confirm_writes(file->fd) && native_link_unnamed(file->fd, file->directory, name) &&
           close_linked(file, name);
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
static bool commit_copy(struct atomic_file *file, const char *name, unsigned flags)
{
    struct stat status;
    struct atomic_file copy;
    linking_is_refused = true;
    if (fstat(file->fd, &status) != 0 ||
        !atomic_file_open(&copy, file->directory, &(struct file_ref){file->fd, NULL, &status}))
        return false;
    if (lseek(file->fd, 0, SEEK_SET) != 0 || !copy_content(file->fd, copy.fd)) {
        atomic_file_discard(&copy);
        return false;
    }
    atomic_file_inherit_times(&copy, &status);
    const bool ok = atomic_file_commit(&copy, name, flags);
    if (copy.metadata_failure != 0)
        file->metadata_failure = copy.metadata_failure;
    return ok;
}

/* If this fails, it can be tried again, unless it is the closing that failed. */
static bool take_name(struct atomic_file *file, const char *name, bool replace)
{
    if (!file->temporary[0]) {
        if (!confirm_writes(file->fd))
            return false;
        if (native_link_unnamed(file->fd, file->directory, name))
            return close_linked(file, name);
        if (errno != EEXIST || !replace || !take_temporary_name(file, 0))
            return false;
    }
    return close_file(file) && rename_file(file, name, replace);
}

/*
 * A process that has CAP_CHOWN but not CAP_FOWNER can give a file away, and may then neither link
 * it nor, in a sticky directory, rename it. In that case the file is taken back while it is named.
 */
static bool take_name_as_owner(struct atomic_file *file, const char *name, bool replace)
{
    struct stat status;
    const bool is_given_away = fstat(file->fd, &status) == 0 && status.st_uid != geteuid();
    const int spare = is_given_away ? fcntl(file->fd, F_DUPFD_CLOEXEC, 0) : -1;
    bool ok = take_name(file, name, replace);
    if (!ok && errno == EPERM && spare >= 0 && fchown(spare, geteuid(), (gid_t)-1) == 0) {
        ok = take_name(file, name, replace);
        /* A temporary name that is left must stay ours, so that it can be removed. */
        if ((ok || !file->temporary[0]) && fchown(spare, status.st_uid, (gid_t)-1) != 0)
            permissions_note_failure(&file->metadata_failure);
    }
    descriptor_discard(spare);
    return ok;
}

static bool publish(struct atomic_file *file, const char *name, unsigned flags)
{
    give_away(file);
    if (flags & COMMIT_SYNC && !descriptor_sync(file->fd))
        return false;
    if (take_name_as_owner(file, name, flags & COMMIT_REPLACE))
        return true;
    const bool is_unnamed = file->fd >= 0 && !file->temporary[0];
    const bool cannot_link =
        errno == EPERM || errno == EACCES || errno == EXDEV || is_unsupported(errno);
    return is_unnamed && cannot_link && commit_copy(file, name, flags);
}

static bool sync_directory(int directory)
{
    const int fd = descriptor_open_at(directory, ".", O_RDONLY | O_DIRECTORY);
    /* A drop box can be written to but not opened, so all that is left is to sync everything. */
    if (fd < 0 && errno == EACCES) {
        sync();
        return true;
    }
    const bool ok = fd >= 0 && descriptor_sync(fd);
    descriptor_discard(fd);
    return ok;
}

bool atomic_file_commit(struct atomic_file *file, const char *name, unsigned flags)
{
    const bool ok = publish(file, name, flags) &&
                    (!(flags & COMMIT_SYNC_NAME) || sync_directory(file->directory));
    atomic_file_discard(file);
    return ok;
}
