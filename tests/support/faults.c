/*
 * A library for LD_PRELOAD that makes system calls on Linux behave as badly as they may. FAULT is
 *   short   reads and writes move few bytes, and every other one is interrupted
 *   close   closing a regular file that was open for writing fails
 *   fsync   fsync fails
 *   full    writing to a regular file other than standard error finds the disk full
 *   full-once-N   only the Nth such write does, after the one before it has written half
 *   read    reading a file fails after its first bytes
 *   sector  reading fails if it takes in the byte at offset 1,000,000
 *   close-interrupted   that close fails with EINTR
 *   fsync-interrupted   every other fsync does
 *   fsync-unsupported   fsync fails with ENOTSUP
 *   scribble  the first read far into a file finds that a Z has just been written there
 *   link    hard links are refused
 *   acl     ACLs can be read but not written
 *   chown-N, chmod-N, utimens-N, getxattr-N, setxattr-N   all such calls fail with errno N
 *   owner-N   setting an owner does, but setting only a group works
 *   root-acl  the root directory seems to have an ACL
 *   stale   whatever a path with "stale" in it leads to is out of reach
 *   lease   the first opens of a file with O_NONBLOCK find a lease on it
 *   nofollow  O_NOFOLLOW fails on a symlink with EMLINK, as on FreeBSD
 *   cgroup  what is in /proc/self/cgroup and /sys/fs/cgroup is looked for below ./root
 */
#undef _GNU_SOURCE
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/xattr.h>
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
           (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY;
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
    static atomic_bool scribbled;
    if (fault_is("scribble") && offset > 2000000 && !atomic_exchange(&scribbled, true)) {
        char path[32];
        snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
        const int writable = open(path, O_WRONLY);
        if (pwrite(writable, "Z", 1, offset) != 1 || close(writable) != 0)
            abort();
    }
    if (fault_is("read") && offset > 0)
        return failure(EIO);
    if (fault_is("sector") && offset <= 1000000 && (size_t)(1000000 - offset) < nbytes)
        return failure(EIO);
    return interrupts(&nbytes) ? failure(EINTR)
                               : preadv(fd, &(struct iovec){buf, nbytes}, 1, offset);
}

ssize_t write(int fd, const void *buf, size_t n)
{
    static atomic_long writes;
    const char *const fault = getenv("FAULT");
    if (fault && strncmp(fault, "full-once-", strlen("full-once-")) == 0 && is_written_file(fd)) {
        const long left = strtol(fault + strlen("full-once-"), NULL, 10) - writes++;
        if (left == 0)
            return failure(ENOSPC);
        n = left == 1 ? (n + 1) / 2 : n;
    }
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
    const int cause = fault_is("close") ? EDQUOT : fault_is("close-interrupted") ? EINTR : 0;
    const bool fails = cause && is_written_file(fd);
    const long result = syscall(SYS_close, fd);
    return fails ? failure(cause) : (int)result;
}

int fsync(int fd)
{
    static unsigned calls;
    if (fault_is("fsync-interrupted") && ++calls % 2)
        return failure(EINTR);
    if (fault_is("fsync-unsupported"))
        return failure(ENOTSUP);
    return fault_is("fsync") ? failure(EIO) : (int)syscall(SYS_fsync, fd);
}

int linkat(int fromfd, const char *from, int tofd, const char *to, int flags)
{
    return fault_is("link") ? failure(EACCES)
                            : (int)syscall(SYS_linkat, fromfd, from, tofd, to, flags);
}

/* Whether the fault is FAMILY-N. If so, errno is set to N. */
static bool family_fails(const char *family)
{
    const char *const fault = getenv("FAULT");
    const size_t size = strlen(family);
    if (!fault || strncmp(fault, family, size) != 0 || fault[size] != '-')
        return false;
    errno = (int)strtol(fault + size + 1, NULL, 10);
    return true;
}

int fchown(int fd, uid_t owner, gid_t group)
{
    return fchownat(fd, "", owner, group, AT_EMPTY_PATH);
}

int fchownat(int fd, const char *file, uid_t owner, gid_t group, int flag)
{
    const bool fails = family_fails("chown") || (owner != (uid_t)-1 && family_fails("owner"));
    return fails ? -1 : (int)syscall(SYS_fchownat, fd, file, owner, group, flag);
}

int fchmod(int fd, mode_t mode)
{
    return family_fails("chmod") ? -1 : (int)syscall(SYS_fchmod, fd, mode);
}

int fchmodat(int fd, const char *file, mode_t mode, int flag)
{
    (void)flag;
    return family_fails("chmod") ? -1 : (int)syscall(SYS_fchmodat, fd, file, mode);
}

int futimens(int fd, const struct timespec times[2])
{
    return family_fails("utimens") ? -1 : (int)syscall(SYS_utimensat, fd, NULL, times, 0);
}

ssize_t fgetxattr(int fd, const char *name, void *value, size_t size)
{
    return family_fails("getxattr") ? -1 : syscall(SYS_fgetxattr, fd, name, value, size);
}

ssize_t lgetxattr(const char *path, const char *name, void *value, size_t size)
{
    struct stat own, root;
    if (fault_is("root-acl") && fstatat(AT_FDCWD, path, &own, 0) == 0 &&
        fstatat(AT_FDCWD, "/", &root, 0) == 0 && own.st_dev == root.st_dev &&
        own.st_ino == root.st_ino)
        return 1;
    return family_fails("getxattr") ? -1 : syscall(SYS_lgetxattr, path, name, value, size);
}

int fsetxattr(int fd, const char *name, const void *value, size_t size, int flags)
{
    if (fault_is("acl"))
        return failure(EPERM);
    return family_fails("setxattr") ? -1
                                    : (int)syscall(SYS_fsetxattr, fd, name, value, size, flags);
}

int stat(const char *restrict file, struct stat *restrict buf)
{
    return fault_is("stale") && strstr(file, "stale") ? failure(ESTALE)
                                                      : fstatat(AT_FDCWD, file, buf, 0);
}

static int open_badly(int fd, const char *file, int oflag, va_list arguments)
{
    static unsigned refusals;
    const bool creates = oflag & O_CREAT || (oflag & O_TMPFILE) == O_TMPFILE;
    const unsigned mode = creates ? va_arg(arguments, unsigned) : 0;
    char moved[4096];
    if (fault_is("cgroup") && strstr(file, "/cgroup")) {
        snprintf(moved, sizeof moved, "root%s", file);
        file = moved;
    }
    if (fault_is("lease") && oflag & O_NONBLOCK && !(oflag & O_DIRECTORY) && ++refusals % 3)
        return failure(EWOULDBLOCK);
    const int result = (int)syscall(SYS_openat, fd, file, oflag, mode);
    return result < 0 && errno == ELOOP && fault_is("nofollow") ? failure(EMLINK) : result;
}

int openat(int fd, const char *file, int oflag, ...)
{
    va_list arguments;
    va_start(arguments, oflag);
    const int result = open_badly(fd, file, oflag, arguments);
    va_end(arguments);
    return result;
}

int open(const char *file, int oflag, ...)
{
    va_list arguments;
    va_start(arguments, oflag);
    const int result = open_badly(AT_FDCWD, file, oflag, arguments);
    va_end(arguments);
    return result;
}
