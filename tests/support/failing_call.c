/*
 * A library for LD_PRELOAD that makes one system call fail. In the program named FAILING_PROGRAM,
 * the call whose number is FAILING_CALL fails, and its name is added to the file FAILING_LOG. A
 * read or a write counts twice: first to be cut short, and then to fail.
 */
#undef _GNU_SOURCE
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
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

static bool is_due(const char *call)
{
    static atomic_long calls;
    const char *const program = getenv("FAILING_PROGRAM");
    const char *const number = getenv("FAILING_CALL");
    if (!program || !number || strcmp(program, program_invocation_short_name) != 0 ||
        ++calls != strtol(number, NULL, 10))
        return false;
    const long log = syscall(SYS_openat, AT_FDCWD, getenv("FAILING_LOG"), O_WRONLY | O_APPEND);
    syscall(SYS_write, log, call, strlen(call));
    syscall(SYS_close, log);
    errno = EIO;
    return true;
}

/* With large files, glibc has some calls under a second name. */
static void *next_definition(const char *name)
{
    char large[32];
    snprintf(large, sizeof large, "%s64", name);
    const int cause = errno;
    void *const found = dlsym(RTLD_NEXT, large);
    errno = cause;
    return found ? found : dlsym(RTLD_NEXT, name);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,bugprone-macro-parentheses) */
#define REAL(name) ((__typeof__(name) *)next_definition(#name))

#define MAY_FAIL(type, failure, name, parameters, ...)                                             \
    type name parameters                                                                           \
    {                                                                                              \
        return is_due(#name) ? failure : REAL(name)(__VA_ARGS__);                                  \
    }

/* clang-format off */
MAY_FAIL(int, -1, access, (const char *p, int m), p, m)
MAY_FAIL(int, -1, fchmod, (int d, mode_t m), d, m)
MAY_FAIL(int, -1, fchmodat, (int d, const char *p, mode_t m, int f), d, p, m, f)
MAY_FAIL(int, -1, fchown, (int d, uid_t u, gid_t g), d, u, g)
MAY_FAIL(int, -1, fchownat, (int d, const char *p, uid_t u, gid_t g, int f), d, p, u, g, f)
MAY_FAIL(DIR *, NULL, fdopendir, (int d), d)
MAY_FAIL(ssize_t, -1, fgetxattr, (int d, const char *n, void *v, size_t s), d, n, v, s)
MAY_FAIL(ssize_t, -1, flistxattr, (int d, char *v, size_t s), d, v, s)
MAY_FAIL(int, -1, fremovexattr, (int d, const char *n), d, n)
MAY_FAIL(int, -1, fsetxattr, (int d, const char *n, const void *v, size_t s, int f), d, n, v, s, f)
MAY_FAIL(int, -1, fstat, (int d, struct stat *s), d, s)
MAY_FAIL(int, -1, fstatat, (int d, const char *p, struct stat *s, int f), d, p, s, f)
MAY_FAIL(int, -1, fsync, (int d), d)
MAY_FAIL(int, -1, ftruncate, (int d, off_t s), d, s)
MAY_FAIL(int, -1, futimens, (int d, const struct timespec t[2]), d, t)
MAY_FAIL(ssize_t, -1, lgetxattr, (const char *p, const char *n, void *v, size_t s), p, n, v, s)
MAY_FAIL(int, -1, linkat, (int d, const char *p, int e, const char *q, int f), d, p, e, q, f)
MAY_FAIL(ssize_t, -1, llistxattr, (const char *p, char *v, size_t s), p, v, s)
MAY_FAIL(off_t, -1, lseek, (int d, off_t o, int w), d, o, w)
MAY_FAIL(int, -1, lsetxattr, (const char *p, const char *n, const void *v, size_t s, int f), p, n, v, s, f)
MAY_FAIL(int, -1, lstat, (const char *p, struct stat *s), p, s)
MAY_FAIL(int, -1, mkdir, (const char *p, mode_t m), p, m)
MAY_FAIL(int, -1, mkdirat, (int d, const char *p, mode_t m), d, p, m)
MAY_FAIL(int, -1, pipe, (int e[2]), e)
MAY_FAIL(struct dirent *, NULL, readdir, (DIR *d), d)
MAY_FAIL(ssize_t, -1, readlink, (const char *p, char *t, size_t s), p, t, s)
MAY_FAIL(ssize_t, -1, readlinkat, (int d, const char *p, char *t, size_t s), d, p, t, s)
MAY_FAIL(int, -1, renameat, (int d, const char *p, int e, const char *q), d, p, e, q)
MAY_FAIL(int, -1, rmdir, (const char *p), p)
MAY_FAIL(int, -1, stat, (const char *p, struct stat *s), p, s)
MAY_FAIL(int, -1, symlinkat, (const char *t, int d, const char *p), t, d, p)
MAY_FAIL(int, -1, unlink, (const char *p), p)
MAY_FAIL(int, -1, utimensat, (int d, const char *p, const struct timespec t[2], int f), d, p, t, f)
MAY_FAIL(int, EAGAIN, posix_spawn,
         (pid_t *i, const char *p, const posix_spawn_file_actions_t *f, const posix_spawnattr_t *t,
          char *const a[], char *const e[]), i, p, f, t, a, e)
/* clang-format on */

/* A signal handler calls this one, where dlsym is not safe. */
int unlinkat(int directory, const char *path, int flags)
{
    return is_due("unlinkat") ? -1 : (int)syscall(SYS_unlinkat, directory, path, flags);
}

static size_t shortened(size_t size)
{
    return is_due("short") ? (size + 1) / 2 : size;
}

ssize_t read(int fd, void *to, size_t size)
{
    return is_due("read") ? -1 : REAL(read)(fd, to, shortened(size));
}

ssize_t pread(int fd, void *to, size_t size, off_t offset)
{
    return is_due("pread") ? -1 : REAL(pread)(fd, to, shortened(size), offset);
}

ssize_t write(int fd, const void *from, size_t size)
{
    if (fd == STDERR_FILENO)
        return REAL(write)(fd, from, size);
    return is_due("write") ? -1 : REAL(write)(fd, from, shortened(size));
}

ssize_t writev(int fd, const struct iovec *spans, int count)
{
    (void)count;
    return write(fd, spans->iov_base, spans->iov_len);
}

/* On Linux, a close that fails has still closed. */
int close(int fd)
{
    const int result = REAL(close)(fd);
    return is_due("close") ? -1 : result;
}

int fcntl(int fd, int command, ...)
{
    va_list arguments;
    va_start(arguments, command);
    const long argument = va_arg(arguments, long);
    va_end(arguments);
    return command == F_DUPFD_CLOEXEC && is_due("fcntl") ? -1 : REAL(fcntl)(fd, command, argument);
}

static int open_at(int directory, const char *path, int flags, va_list arguments)
{
    const bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
    const unsigned mode = creates ? va_arg(arguments, unsigned) : 0;
    return is_due("open") ? -1 : REAL(openat)(directory, path, flags, mode);
}

int openat(int directory, const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    const int result = open_at(directory, path, flags, arguments);
    va_end(arguments);
    return result;
}

int open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    const int result = open_at(AT_FDCWD, path, flags, arguments);
    va_end(arguments);
    return result;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name,bugprone-macro-parentheses) */
