#include "io/input.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/path.h"

int input_open(const char *path, int flags, struct error *error)
{
    /* Opening a descriptor's name afresh would lose its offset. */
    const int named = path_is_standard(path) ? STDIN_FILENO : path_descriptor(path);
    const int fd = named == STDIN_FILENO ? named
                   : named >= 0          ? descriptor_inherited(named)
                                         : descriptor_open(path, O_RDONLY | flags);
    if (fd < 0)
        (void)fail_errno(error, path);
    return fd;
}

void input_close(int fd)
{
    if (fd != STDIN_FILENO)
        close(fd);
}

bool input_open_source(struct source *source, const char *path, int flags, size_t history,
                       struct error *error)
{
    const int fd = input_open(path, flags, error);
    return fd >= 0 && input_adopt_source(source, fd, path, history, error);
}

bool input_adopt_source(struct source *source, int fd, const char *path, size_t history,
                        struct error *error)
{
    if (source_init(source, fd, path_title(path), history, error))
        return true;
    input_close(fd);
    return false;
}

void input_close_source(struct source *source)
{
    source_free(source);
    input_close(source->fd);
}

uint64_t input_total_size(const char *const *paths, size_t count)
{
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        struct stat status;
        const int result =
            path_is_standard(paths[i]) ? fstat(STDIN_FILENO, &status) : stat(paths[i], &status);
        if (result != 0 || !S_ISREG(status.st_mode))
            return 0;
        total += (uint64_t)status.st_size;
    }
    return total;
}
