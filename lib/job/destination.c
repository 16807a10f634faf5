#include "job/destination.h"

#include <fcntl.h>
#include <unistd.h>

#include "format/header.h"
#include "os/descriptor.h"
#include "os/native.h"

enum { MOST_LINKS = 40 };

static bool write_through(struct destination *destination, int fd, const char *name, bool force,
                          struct error *error)
{
    if (fd < 0 || fstat(fd, &destination->written) != 0)
        return fail_errno(error, name);
    if (!force && isatty(fd))
        return fail(error, name, "will not write an archive to a terminal without -f");
    native_widen_pipe(fd);
    output_init(&destination->output, fd, name);
    return true;
}

/* Follows the last component for as long as it is a symlink, even to a file yet to be made. */
static bool resolve(char path[PATH_SIZE], const char *given)
{
    if (!path_put(path, 0, given))
        return false;
    for (int links = 0; links < MOST_LINKS; links++) {
        char link[PATH_SIZE];
        const ssize_t size = readlink(path, link, sizeof link - 1);
        if (size < 0)
            return true;
        link[size] = '\0';
        if (!path_put(path, link[0] == '/' ? 0 : (size_t)(path_last(path) - path), link))
            return false;
    }
    errno = ELOOP;
    return false;
}

static bool holds_archive(const char *path)
{
    uint8_t bytes[HEADER_MAX_SIZE];
    const int fd = descriptor_open(path, O_RDONLY | O_NONBLOCK);
    if (fd < 0)
        return false;
    size_t size = 0;
    for (ssize_t got = 1; got > 0 && size < sizeof bytes; size += (size_t)MAX(got, 0))
        got = descriptor_read(fd, bytes + size, sizeof bytes - size);
    close(fd);
    return header_detect(bytes, size, &(const struct dialect *){NULL}) == HEADER_SOUND;
}

static int open_parent(const char *path)
{
    char parent[PATH_SIZE];
    if (!path_put(parent, 0, path) || !path_put(parent, (size_t)(path_last(path) - path), "."))
        return -1;
    return descriptor_open(parent, native_search_flag() | O_DIRECTORY);
}

static bool open_draft(struct destination *destination, const char *name, bool force,
                       struct error *error)
{
    const struct stat *const old = destination->replacing ? &destination->old : NULL;
    destination->old_is_precious = old && old->st_size > 0 && !holds_archive(destination->path);
    if (destination->old_is_precious && !force)
        return fail(error, name, "exists and is not an archive; -f replaces it");

    const int directory = open_parent(destination->path);
    if (directory < 0)
        return fail_errno(error, name);
    destination->drafted = draft_open(&destination->draft, directory, old);
    if (!destination->drafted) {
        (void)fail_errno(error, name);
        close(directory);
        return false;
    }
    if (write_through(destination, destination->draft.fd, name, true, error))
        return true;
    destination_abandon(destination);
    return false;
}

bool destination_open(struct destination *destination, const char *path, bool force,
                      struct error *error)
{
    destination->drafted = destination->replacing = false;
    if (path_is_standard(path))
        return write_through(destination, STDOUT_FILENO, "standard output", force, error);

    const bool exists = stat(path, &destination->old) == 0;
    if ((!exists && (errno != ENOENT || !*path)) || !resolve(destination->path, path))
        return fail_errno(error, path);
    if (!exists)
        return open_draft(destination, path, force, error);

    /* Through /dev/stdout, the shell's `>>` must still append. */
    const bool is_link = strcmp(destination->path, path) != 0;
    if (is_link && descriptor_is(STDOUT_FILENO, &destination->old))
        return write_through(destination, STDOUT_FILENO, path, force, error);
    /* A link under /dev/fd can lead to a file that has no name to be replaced under. */
    struct stat named;
    destination->replacing = S_ISREG(destination->old.st_mode) &&
                             lstat(destination->path, &named) == 0 &&
                             same_file(&named, &destination->old);
    if (destination->replacing)
        return open_draft(destination, path, force, error);
    return write_through(destination, descriptor_open(path, O_WRONLY | O_TRUNC), path, force,
                         error);
}

bool destination_commit(struct destination *destination, struct error *error)
{
    struct output *const output = &destination->output;
    if (!destination->drafted)
        return output->fd == STDOUT_FILENO ? output_flush(output, error)
                                           : output_close(output, error);

    /* EINVAL is a file system's way to say that it has no such thing as a sync. */
    const bool ok = output_flush(output, error) &&
                    (((!destination->replacing || fsync(output->fd) == 0 || errno == EINVAL) &&
                      draft_commit(&destination->draft, path_last(destination->path), true)) ||
                     fail_errno(error, output->name));
    destination_abandon(destination);
    return ok;
}

void destination_abandon(struct destination *destination)
{
    if (destination->drafted) {
        draft_discard(&destination->draft);
        close(destination->draft.directory);
    } else if (destination->output.fd != STDOUT_FILENO) {
        close(destination->output.fd);
    }
}

enum self_input destination_compare(const struct destination *destination, const struct stat *input)
{
    if (destination->replacing && same_file(input, &destination->old))
        return destination->old_is_precious ? SELF_PRECIOUS : SELF;
    return is_rereadable(input) && same_file(input, &destination->written) ? SELF : NOT_SELF;
}
