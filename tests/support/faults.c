/*
 * A library for LD_PRELOAD that makes system calls on Linux behave as badly as they may. FAULT is
 *   short   reads and writes move few bytes, and every other one is interrupted
 *   close   closing a regular file that was open for writing fails
 *   fsync   fsync fails
 *   full    writing to a regular file other than standard error finds the disk full
 *   read    reading a file fails after its first bytes
 */
#undef _GNU_SOURCE
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static bool fault_is(const char *name)
{
    const char *const fault = getenv("FAULT");
    return fault && strcmp(fault, name) == 0;
}

static int failure(int cause)
{
    errno = cause;
    return -1;
}

static bool is_written_file(int fd)
{
    struct stat status;
    return fd != STDERR_FILENO && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
           (fcntl(fd, F_GETFL) & O_ACCMODE) == O_WRONLY;
}

/* Shortens a transfer, and says whether it is to be interrupted instead. */
static bool interrupts(size_t *size)
{
    static _Thread_local unsigned calls;
    if (!fault_is("short"))
        return false;
    const size_t most = 1 + ++calls * 37 % 1000;
    *size = *size < most ? *size : most;
    return calls % 2;
}

ssize_t read(int fd, void *buf, size_t nbytes)
{
    return interrupts(&nbytes) ? failure(EINTR) : syscall(SYS_read, fd, buf, nbytes);
}

ssize_t pread(int fd, void *buf, size_t nbytes, off_t offset)
{
    if (fault_is("read") && offset > 0)
        return failure(EIO);
    return interrupts(&nbytes) ? failure(EINTR)
                               : preadv(fd, &(struct iovec){buf, nbytes}, 1, offset);
}

ssize_t write(int fd, const void *buf, size_t n)
{
    if (fault_is("full") && is_written_file(fd))
        return failure(ENOSPC);
    return interrupts(&n) ? failure(EINTR) : syscall(SYS_write, fd, buf, n);
}

ssize_t writev(int fd, const struct iovec *iovec, int count)
{
    (void)count;
    return write(fd, iovec->iov_base, iovec->iov_len);
}

int close(int fd)
{
    const bool fails = fault_is("close") && is_written_file(fd);
    const long result = syscall(SYS_close, fd);
    return fails ? failure(EDQUOT) : (int)result;
}

int fsync(int fd)
{
    return fault_is("fsync") ? failure(EIO) : (int)syscall(SYS_fsync, fd);
}
