#include "job/stream/result_file.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/path.h"
#include "files/atomic_file.h"
#include "files/snapshot.h"

/* The permission bits were copied at the start; writing would have cleared the rest. */
static void finish_metadata(int fd, const struct stat *input)
{
    struct stat status;
    if (input->st_mode & (S_ISUID | S_ISGID | S_ISVTX) && fstat(fd, &status) == 0)
        fchmod(fd, permissions_for((input->st_mode & ~PERMISSION_BITS) |
                                       (status.st_mode & PERMISSION_BITS),
                                   input->st_uid, input->st_gid, &status));
    futimens(fd, (struct timespec[]){input->st_atim, input->st_mtim});
}

bool result_file_write(const struct stream_request *request, const struct job *job,
                       struct source *source, int directory, const char *path,
                       struct stream_summary *summary, struct error *error)
{
    const char *const name = path_last(path);
    struct stat old;
    const bool exists = fstatat(directory, name, &old, AT_SYMLINK_NOFOLLOW) == 0;
    if (!exists && errno != ENOENT)
        return fail_errno(error, path);
    if (exists && request->output && same_file(&old, &source->status))
        return fail(error, path, "is both the input and the output");
    if (exists && !request->force)
        return fail(error, path, "exists; -f replaces it");

    /*
     * What comes through a pipe has no mode of its own, so it takes that of the file it replaces.
     */
    const bool has_model = S_ISREG(source->status.st_mode);
    const bool inherits =
        exists && S_ISREG(old.st_mode) && permissions_may_inherit(directory, &old);
    const struct file_ref model = has_model ? (struct file_ref){source->fd, NULL, &source->status}
                                            : (struct file_ref){directory, name, &old};
    struct atomic_file file;
    struct output output;
    if (!atomic_file_open(&file, directory, has_model || inherits ? &model : NULL))
        return fail_errno(error, path);
    output_init(&output, file.fd, path);
    if (!convert_source(request, job, source, &output, summary, error)) {
        atomic_file_discard(&file);
        return false;
    }
    if (has_model)
        finish_metadata(file.fd, &source->status);
    const bool syncs = request->remove || request->synchronous;
    const unsigned flags = (request->force ? COMMIT_REPLACE : 0U) | (exists ? COMMIT_SYNC : 0U) |
                           (syncs ? COMMIT_SYNC | COMMIT_SYNC_NAME : 0U);
    return atomic_file_commit(&file, name, flags) || fail_errno(error, path);
}

bool result_file_settle_input(const struct stream_request *request, const struct job *job,
                              const struct source *source, int directory, const char *name,
                              struct error *error)
{
    const struct snapshot before = snapshot_begin(&source->status);
    struct stat now;
    if (!S_ISREG(source->status.st_mode) || source->fd == STDIN_FILENO)
        return true;
    if (!request->remove) {
        if (fstat(source->fd, &now) == 0 && !snapshot_is_current(&before, &now))
            job->notify(NOTICE_WARNING, source->name, "changed while it was read");
        return true;
    }
    if (fstatat(directory, name, &now, AT_SYMLINK_NOFOLLOW) != 0)
        return fail_errno(error, source->name);
    if (S_ISLNK(now.st_mode))
        return fail(error, source->name, "is a symlink; not removed");
    if (!snapshot_is_current(&before, &now))
        return fail(error, source->name, "changed while it was read; not removed");
    return unlinkat(directory, name, 0) == 0 || fail_errno(error, source->name);
}
