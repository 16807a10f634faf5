#include "os/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

/* After a failed call: whether to make it again, having waited for the descriptor if need be. */
static bool worth_retrying(int fd, short event)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd wanted = {.fd = fd, .events = event};
    return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

int descriptor_open(const char *path, int flags)
{
    for (;;) {
        const int fd = open(path, flags | O_CLOEXEC | O_NOCTTY);
        if (fd >= 0 || errno != EINTR)
            return fd;
    }
}

ssize_t descriptor_read(int fd, void *to, size_t size)
{
    for (;;) {
        const ssize_t got = read(fd, to, size);
        if (got >= 0 || !worth_retrying(fd, POLLIN))
            return got;
    }
}

ssize_t descriptor_read_at(int fd, void *to, size_t size, uint64_t offset)
{
    for (;;) {
        const ssize_t got = pread(fd, to, size, (off_t)offset);
        if (got >= 0 || !worth_retrying(fd, POLLIN))
            return got;
    }
}

bool descriptor_write(int fd, struct iovec *pieces, int count)
{
    for (size_t written = 0;;) {
        for (; count > 0 && written >= pieces->iov_len; pieces++, count--)
            written -= pieces->iov_len;
        if (count == 0)
            return true;
        pieces->iov_base = (char *)pieces->iov_base + written;
        pieces->iov_len -= written;

        const ssize_t result =
            count == 1 ? write(fd, pieces->iov_base, pieces->iov_len) : writev(fd, pieces, count);
        if (result < 0 && !worth_retrying(fd, POLLOUT))
            return false;
        written = result < 0 ? 0 : (size_t)result;
    }
}

bool descriptor_close(int fd)
{
    /* After EINTR the descriptor is gone all the same, and a second close could hit another. */
    return close(fd) == 0 || errno == EINTR;
}

bool descriptor_reserve_standard(void)
{
    /* Opened the wrong way round, so that using one still fails rather than loses data. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
            return false;
    return true;
}

bool descriptor_is(int fd, const struct stat *file)
{
    struct stat status;
    return fstat(fd, &status) == 0 && same_file(&status, file);
}
