/* Reads and writes that survive signals, short counts and descriptors left non-blocking. */
#ifndef OS_DESCRIPTOR_H
#define OS_DESCRIPTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <sys/uio.h>

/* Like open with O_CLOEXEC and O_NOCTTY, for a file that exists. */
int descriptor_open(const char *path, int flags);

/* Like read and pread: at least one byte, or 0 at the end, or -1 and errno. */
ssize_t descriptor_read(int fd, void *to, size_t size);
ssize_t descriptor_read_at(int fd, void *to, size_t size, uint64_t offset);

/* Writes all of every piece, using them up, or returns false with errno set. */
bool descriptor_write(int fd, struct iovec *pieces, int count);

/* False with errno set if the system reports that earlier writes were lost. */
bool descriptor_close(int fd);

/* Fills in whichever of 0, 1 and 2 is closed, so that no file opened later is taken for it. */
bool descriptor_reserve_standard(void);

static inline bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Whether the descriptor is open on that file. */
bool descriptor_is(int fd, const struct stat *file);

/* Whether a file gives the same bytes again, from any offset. */
static inline bool is_rereadable(const struct stat *file)
{
    return S_ISREG(file->st_mode) || S_ISBLK(file->st_mode);
}

#endif
