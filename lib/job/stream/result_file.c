#include "job/stream/result_file.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/path.h"
#include "files/atomic_file.h"
#include "files/attributes.h"
#include "files/snapshot.h"

/*
 * The mode of a socket, or of a pipe that has no name, says nothing about who may read its data.
 * Such a pipe differs from a named FIFO only in its device, which a new pipe of our own shares.
 */
static bool find_if_anonymous(const struct stat *input, bool *is_anonymous)
{
    *is_anonymous = S_ISSOCK(input->st_mode);
    if (!S_ISFIFO(input->st_mode))
        return true;
    int ends[2];
    struct stat own;
    if (pipe(ends) != 0)
        return false;
    const bool ok = fstat(ends[0], &own) == 0;
    *is_anonymous = ok && own.st_dev == input->st_dev;
    descriptor_discard(ends[0]);
    descriptor_discard(ends[1]);
    return ok;
}

/*
 * The result of a regular file gets that file's permissions. The result of any other input gets
 * those of `old`, the file that it replaces, or if that is NULL those of a new file. But if the
 * input is a FIFO or a device that not everyone may read, its mode and owner restrict the result.
 */
static bool open_result(struct atomic_file *file, int directory, const struct source *source,
                        const struct file_ref *old)
{
    struct stat status = source->status;
    bool is_anonymous = false;
    if (!find_if_anonymous(&status, &is_anonymous))
        return false;
    const mode_t usual = old ? old->status->st_mode : NEW_FILE_MODE & ~restoring_for(false).umask;
    const mode_t readers = S_IRGRP | S_IROTH;
    if (!S_ISREG(status.st_mode)) {
        if (is_anonymous || (status.st_mode & readers) == readers)
            return atomic_file_open(file, directory, old);
        status.st_mode = usual & (status.st_mode | S_IRWXU);
    }
    return atomic_file_open(file, directory, &(struct file_ref){source->fd, NULL, &status});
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

    bool inherits = false;
    if (exists && !permissions_may_inherit(directory, &old, &inherits))
        return fail_errno(error, path);
    const struct file_ref replaced = {directory, name, &old};
    struct atomic_file file;
    struct output output;
    if (!open_result(&file, directory, source, inherits ? &replaced : NULL))
        return fail_errno(error, path);
    output_init(&output, file.fd, path);
    if (!convert_source(request, job, source, &output, summary, error)) {
        atomic_file_discard(&file);
        return false;
    }
    if (S_ISREG(source->status.st_mode))
        atomic_file_inherit_times(&file, &source->status);
    const bool syncs = request->remove || request->synchronous;
    const unsigned flags = (request->force ? COMMIT_REPLACE : 0U) | (exists ? COMMIT_SYNC : 0U) |
                           (syncs ? COMMIT_SYNC | COMMIT_SYNC_NAME : 0U);
    if (!atomic_file_commit(&file, name, flags))
        return fail_errno(error, path);
    return atomic_file_check_metadata(&file, path, error);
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
