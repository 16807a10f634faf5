/* Reads and writes that survive signals, short counts and descriptors left non-blocking. */
#ifndef BASE_DESCRIPTOR_H
#define BASE_DESCRIPTOR_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <sys/uio.h>

#include "base/hash.h"

/*
 * Like open and openat with O_CLOEXEC and O_NOCTTY, for a file that exists. If another process
 * holds a lease on the file, these wait for it, even with O_NONBLOCK. With native_no_atime_flag()
 * among the flags, reading leaves the file's access time alone, where the system allows that.
 */
int descriptor_open(const char *path, int flags);
int descriptor_open_at(int directory, const char *path, int flags);

/*
 * Duplicates a descriptor that this process was started with. A descriptor that the process opened
 * itself fails with EBADF.
 */
int descriptor_inherited(int fd);

/* Like read and pread: at least one byte, or 0 at the end, or -1 and errno. */
ssize_t descriptor_read(int fd, void *to, size_t size);
ssize_t descriptor_read_at(int fd, void *to, size_t size, uint64_t offset);

/* Like descriptor_read, but short only at the end. */
ssize_t descriptor_read_fully(int fd, void *to, size_t size);

/* Writes all of every span, or returns false with errno set. The array is changed. */
bool descriptor_write(int fd, struct iovec *spans, int count);

/* Like fsync, but succeeds on a file system that cannot sync at all. */
bool descriptor_sync(int fd);

/* Closes a file. False, with errno set, unless the system confirms that all writes were kept. */
bool descriptor_close(int fd);

/* Closes a descriptor whose writes do not matter, unless it is -1. Leaves errno alone. */
void descriptor_discard(int fd);

/* Whether an errno says that the system or the file system lacks the call altogether. */
static inline bool is_unsupported(int cause)
{
    /* The first two are one number on some systems. */
    return cause == ENOTSUP ? true : cause == EOPNOTSUPP || cause == ENOSYS;
}

/*
 * Whether an errno from reading or setting an owner, a mode, a time or an attribute only says that
 * this cannot be had here. File systems say so in many ways: EPERM, EACCES on sshfs, EOVERFLOW on
 * an ID-mapped mount, EINVAL in a user namespace. So it is the real failures that are listed.
 */
static inline bool is_refusal(int cause)
{
    return cause != EIO && cause != ENOSPC && cause != EDQUOT && cause != ENOMEM;
}

/* Whether an errno says that a path leads nowhere, as opposed to somewhere out of reach. */
static inline bool is_absence(int cause)
{
    return cause == ENOENT || cause == ENOTDIR || cause == ELOOP;
}

/* Fills in whichever of 0, 1 and 2 is closed, so that no file opened later is taken for it. */
bool descriptor_reserve_standard(void);

static inline bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* A hash of a file's device and inode. Two files almost surely get different ones. */
static inline uint64_t file_identity(const struct stat *file)
{
    return hash_mix(hash_mix((uint64_t)file->st_dev) ^ (uint64_t)file->st_ino);
}

/* Whether the descriptor is open on that file. */
bool descriptor_is(int fd, const struct stat *file);

/* Whether a file gives the same bytes again, from any offset. */
static inline bool is_rereadable(const struct stat *file)
{
    return S_ISREG(file->st_mode) || S_ISBLK(file->st_mode);
}

#endif
