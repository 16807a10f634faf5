#include "base/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "base/native.h"

#ifndef IOV_MAX
#define IOV_MAX _XOPEN_IOV_MAX
#endif

/* After a failed call: whether to make it again, having waited for the descriptor if need be. */
static bool worth_retrying(int fd, short event)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd wanted = {.fd = fd, .events = event};
    return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

/* A lease makes an open with O_NONBLOCK fail, and the system then takes the lease back in time. */
static bool waited_for_lease(int directory, const char *path)
{
    enum { PAUSE_NANOSECONDS = 10 * 1000 * 1000 };
    struct stat status;
    if (errno != EWOULDBLOCK || fstatat(directory, path, &status, 0) != 0 ||
        !S_ISREG(status.st_mode))
        return false;
    nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    return true;
}

/* POSIX has O_NOFOLLOW fail on a symlink with ELOOP. FreeBSD says EMLINK, and NetBSD EFTYPE. */
static bool means_symlink(int cause)
{
#ifdef EFTYPE
    if (cause == EFTYPE)
        return true;
#endif
    return cause == EMLINK;
}

int descriptor_open_at(int directory, const char *path, int flags)
{
    /* Only a file's owner may use this flag. Set afterwards, it cannot make the open fail. */
    const int no_atime = flags & native_no_atime_flag();
    for (;;) {
        const int fd = openat(directory, path, (flags & ~no_atime) | O_CLOEXEC | O_NOCTTY);
        if (fd >= 0 && no_atime)
            fcntl(fd, F_SETFL, flags);
        if (fd < 0 && flags & O_NOFOLLOW && means_symlink(errno))
            errno = ELOOP;
        if (fd >= 0 || (errno != EINTR && !waited_for_lease(directory, path)))
            return fd;
    }
}

int descriptor_open(const char *path, int flags)
{
    return descriptor_open_at(AT_FDCWD, path, flags);
}

int descriptor_inherited(int fd)
{
    const int flags = fcntl(fd, F_GETFD);
    if (flags >= 0 && !(flags & FD_CLOEXEC))
        return fcntl(fd, F_DUPFD_CLOEXEC, 0);
    errno = EBADF;
    return -1;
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

ssize_t descriptor_read_fully(int fd, void *to, size_t size)
{
    size_t done = 0;
    for (ssize_t got = 1; got > 0 && done < size; done += (size_t)got)
        if ((got = descriptor_read(fd, (char *)to + done, size - done)) < 0)
            return -1;
    return (ssize_t)done;
}

bool descriptor_write(int fd, struct iovec *spans, int count)
{
    for (size_t written = 0;;) {
        for (; count > 0 && written >= spans->iov_len; spans++, count--)
            written -= spans->iov_len;
        if (count <= 0)
            return true;
        spans->iov_base = (char *)spans->iov_base + written;
        spans->iov_len -= written;

        const ssize_t result = count == 1 ? write(fd, spans->iov_base, spans->iov_len)
                                          : writev(fd, spans, count < IOV_MAX ? count : IOV_MAX);
        if (result < 0 && !worth_retrying(fd, POLLOUT))
            return false;
        written = result < 0 ? 0 : (size_t)result;
    }
}

bool descriptor_sync(int fd)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync leaves the data in the drive's cache. Not every file system has this call. */
    int result = 0;
    do
        result = fcntl(fd, F_FULLFSYNC);
    while (result == -1 && errno == EINTR);
    if (result != -1 || !(errno == EINVAL || errno == ENOTTY || is_unsupported(errno)))
        return result != -1;
#endif
    while (fsync(fd) != 0)
        if (errno != EINTR)
            return errno == EINVAL || is_unsupported(errno);
    return true;
}

bool descriptor_close(int fd)
{
    /* After EINTR the data may be lost, and the descriptor is gone, so there is no second try. */
    return close(fd) == 0;
}

void descriptor_discard(int fd)
{
    const int saved = errno;
    if (fd >= 0)
        close(fd);
    errno = saved;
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
