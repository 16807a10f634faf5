#include "job/pack/destination.h"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/descriptor.h"
#include "base/native.h"
#include "files/attributes.h"
#include "format/header.h"

enum { MOST_LINKS = 40 };

static bool write_through(struct destination *destination, int fd, const char *name, bool force,
                          struct error *error)
{
    if (fd < 0 || fstat(fd, &destination->written) != 0)
        return fail_errno(error, name);
    if (!force && isatty(fd))
        return fail(error, name, "will not write an archive to a terminal without -f");
    output_init(&destination->output, fd, name);
    return true;
}

/* The descriptor that a path such as /dev/fd/3 or /proc/PID/fd/3 stands for, or -1. */
static int descriptor_number(const char *path)
{
    uint64_t number = 0;
    const char *const end = decimal_read(path_last(path), &number);
    char parent[PATH_SIZE];
    struct stat theirs;
    struct stat ours;
    const bool listed = end && !*end && number <= INT_MAX && path_parent(parent, path) &&
                        stat(parent, &theirs) == 0 && stat("/proc/self/fd", &ours) == 0 &&
                        theirs.st_dev == ours.st_dev;
    return listed ? (int)number : path_descriptor(path);
}

/*
 * Follows the path's last component for as long as it is a symlink. Unlike realpath, this accepts a
 * link to a file that does not exist yet, and stops at the name of a descriptor.
 */
static bool resolve(char path[PATH_SIZE], const char *given)
{
    if (!path_put(path, 0, given))
        return false;
    for (int links = 0; links < MOST_LINKS; links++) {
        char link[PATH_SIZE];
        if (descriptor_number(path) >= 0)
            return true;
        const ssize_t size = readlink(path, link, sizeof link - 1);
        if (size < 0)
            return errno == EINVAL || errno == ENOENT;
        link[size] = '\0';
        if (!path_put(path, link[0] == '/' ? 0 : (size_t)(path_last(path) - path), link))
            return false;
    }
    errno = ELOOP;
    return false;
}

/*
 * Our own descriptor is duplicated, which keeps its offset. Another process's must be opened
 * afresh, and is then appended to, so that nothing in its file is overwritten.
 */
static int open_descriptor(const char *path, int number)
{
    struct stat status;
    const bool is_ours =
        path_descriptor(path) >= 0 || (stat(path, &status) == 0 && descriptor_is(number, &status));
    return is_ours ? descriptor_inherited(number) : descriptor_open(path, O_WRONLY | O_APPEND);
}

static bool inspect_old(struct destination *destination, const char *name, bool force,
                        struct error *error)
{
    uint8_t bytes[HEADER_MAX_SIZE];
    const int fd = descriptor_open(destination->path, O_RDONLY | O_NONBLOCK);
    const ssize_t size = fd < 0 ? -1 : descriptor_read_fully(fd, bytes, sizeof bytes);
    destination->old_fd = fd;
    destination->old_is_precious =
        destination->old.st_size > 0 &&
        (size < 0 || header_detect(NULL, bytes, (size_t)size).fault != HEADER_SOUND);
    if (!destination->old_is_precious || force)
        return true;
    return size < 0 ? fail(error, name, "exists and cannot be read (%s); -f replaces it",
                           strerror(errno))
                    : fail(error, name, "exists and is not an archive; -f replaces it");
}

static bool open_atomic(struct destination *destination, const char *name, struct error *error)
{
    const int directory = atomic_file_directory(destination->path);
    const struct file_ref old = {directory, path_last(destination->path), &destination->old};
    struct atomic_file *const file = &destination->file;
    destination->is_atomic =
        directory >= 0 &&
        (!destination->replacing ||
         permissions_may_inherit(directory, &destination->old, &destination->inherits)) &&
        (destination->is_discreet
             ? atomic_file_create(file, directory, PRIVATE_MODE)
             : atomic_file_open(file, directory, destination->inherits ? &old : NULL));
    if (destination->is_atomic)
        return write_through(destination, file->fd, name, true, error);
    descriptor_discard(directory);
    return fail_errno(error, name);
}

static bool open_path(struct destination *destination, const char *path, bool force,
                      struct error *error)
{
    if (!resolve(destination->path, path))
        return fail_errno(error, path);
    const int number = descriptor_number(destination->path);
    if (number >= 0)
        return write_through(destination, open_descriptor(destination->path, number), path, force,
                             error);
    if (stat(path, &destination->old) != 0)
        return errno == ENOENT && *path ? open_atomic(destination, path, error)
                                        : fail_errno(error, path);
    destination->replacing = S_ISREG(destination->old.st_mode);
    if (!destination->replacing)
        return write_through(destination, descriptor_open(path, O_WRONLY), path, force, error);
    return inspect_old(destination, path, force, error) && open_atomic(destination, path, error);
}

bool destination_open(struct destination *destination, const char *path, unsigned flags,
                      struct error *error)
{
    const bool force = flags & DESTINATION_FORCE;
    destination->is_discreet = flags & DESTINATION_DISCREET;
    destination->is_atomic = destination->replacing = destination->inherits = false;
    destination->old_fd = destination->output.fd = -1;
    if (path_is_standard(path))
        return write_through(destination, STDOUT_FILENO, "standard output", force, error);
    if (open_path(destination, path, force, error))
        return true;
    destination_abandon(destination);
    return false;
}

/*
 * A discreet file has been private so far. This gives it the permissions that any other archive
 * would have had here, but only for the owner and the classes of user that are admitted.
 */
static void open_to_audience(struct destination *destination, mode_t classes)
{
    const int fd = destination->file.fd;
    int *const failure = &destination->file.metadata_failure;
    struct stat status = *destination_model(destination);
    const struct file_ref model = {destination->file.directory, path_last(destination->path),
                                   &status};
    /* An ACL, the old file's or one from the directory, may name anybody. */
    const bool has_acl = destination->inherits ? native_read_acl(model.fd, model.name, NULL, 0) != 0
                                               : native_read_acl(fd, NULL, NULL, 0) != 0;
    if (has_acl && !(destination->inherits && classes & S_IRWXO))
        classes &= S_IRWXU;
    if (!(classes & S_IRWXU))
        status.st_uid = geteuid();
    status.st_mode &= S_IRWXU | classes;
    const mode_t usual = NEW_FILE_MODE & ~restoring_for(false).umask;
    if (destination->inherits)
        atomic_file_inherit(&destination->file, &model);
    else if (fchmod(fd, usual & (S_IRWXU | classes)) != 0)
        permissions_note_failure(failure);
    if (has_acl && !(classes & S_IRWXO) && !native_write_acl(fd, NULL, 0))
        permissions_note_failure(failure);
}

bool destination_commit(struct destination *destination, mode_t classes, struct error *error)
{
    struct output *const output = &destination->output;
    if (!destination->is_atomic)
        return output->fd == STDOUT_FILENO ? output_flush(output, error)
                                           : output_close(output, error);

    const unsigned flags = COMMIT_REPLACE | (destination->replacing ? COMMIT_SYNC : 0U);
    bool ok = output_flush(output, error);
    if (ok && destination->is_discreet)
        open_to_audience(destination, classes);
    if (ok && !atomic_file_commit(&destination->file, path_last(destination->path), flags))
        ok = fail_errno(error, output->name);
    destination_abandon(destination);
    return ok && atomic_file_check_metadata(&destination->file, output->name, error);
}

void destination_abandon(struct destination *destination)
{
    descriptor_discard(destination->old_fd);
    if (destination->is_atomic) {
        atomic_file_discard(&destination->file);
        close(destination->file.directory);
    } else if (destination->output.fd != STDOUT_FILENO) {
        descriptor_discard(destination->output.fd);
    }
}

enum self_input destination_compare(const struct destination *destination, const struct stat *input)
{
    if (destination->old_fd >= 0 && same_file(input, &destination->old))
        return destination->old_is_precious ? SELF_PRECIOUS : SELF;
    return is_rereadable(input) && same_file(input, &destination->written) ? SELF : NOT_SELF;
}
