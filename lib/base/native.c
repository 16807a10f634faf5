#include "base/system.h"

#include "base/native.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#if ON_LINUX

#include <limits.h>
#include <sys/auxv.h>
#include <sys/xattr.h>

#include "base/descriptor.h"

/* Pipe buffers come out of a quota that all of a user's programs share. One chunk is what pays. */
enum { BUSY_PIPE_BYTES = 4 * 1024 * 1024, WIDE_PIPE_SIZE = 256 * 1024 };

enum { PROC_PATH_SIZE = 32 + NAME_MAX };

void native_pace_pipe(int fd, uint64_t before, uint64_t after)
{
    if (before >= BUSY_PIPE_BYTES || after < BUSY_PIPE_BYTES)
        return;
    const int size = fcntl(fd, F_GETPIPE_SZ);
    if (size > 0 && size < WIDE_PIPE_SIZE)
        fcntl(fd, F_SETPIPE_SZ, WIDE_PIPE_SIZE);
}

/* A path to what the descriptor is open on, or to an entry in that. */
static const char *proc_path(char path[PROC_PATH_SIZE], int fd, const char *name)
{
    if (fd == AT_FDCWD)
        return name;
    snprintf(path, PROC_PATH_SIZE, "/proc/self/fd/%d%s%s", fd, *name ? "/" : "", name);
    return path;
}

int native_open_unnamed(int directory, mode_t mode)
{
    /* In a chroot without /proc, the file could be written but never named. */
    static _Thread_local bool linkable;
    linkable = linkable || access("/proc/self/fd", X_OK) == 0;
    return linkable ? openat(directory, ".", O_TMPFILE | O_RDWR | O_CLOEXEC, mode) : -1;
}

bool native_link_unnamed(int fd, int directory, const char *name)
{
    /* The direct way is quicker, but kernels before 6.10 allow it only to root. */
    if (linkat(fd, "", directory, name, AT_EMPTY_PATH) == 0)
        return true;
    char path[PROC_PATH_SIZE];
    return linkat(AT_FDCWD, proc_path(path, fd, ""), directory, name, AT_SYMLINK_FOLLOW) == 0;
}

void native_punch_hole(int fd, uint64_t offset, uint64_t size)
{
    fallocate(fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)offset, (off_t)size);
}

bool native_has_xattrs(void)
{
    return true;
}

ssize_t native_list_xattrs(int fd, const char *name, char *to, size_t room)
{
    char path[PROC_PATH_SIZE];
    return name ? llistxattr(proc_path(path, fd, name), to, room) : flistxattr(fd, to, room);
}

ssize_t native_read_xattr(int fd, const char *name, const char *attribute, void *to, size_t room)
{
    char path[PROC_PATH_SIZE];
    return name ? lgetxattr(proc_path(path, fd, name), attribute, to, room)
                : fgetxattr(fd, attribute, to, room);
}

bool native_write_xattr(int fd, const char *name, const char *attribute, const void *value,
                        size_t size)
{
    char path[PROC_PATH_SIZE];
    return (name ? lsetxattr(proc_path(path, fd, name), attribute, value, size, 0)
                 : fsetxattr(fd, attribute, value, size, 0)) == 0;
}

ssize_t native_read_acl(int fd, const char *name, void *to, size_t room)
{
    ssize_t size = native_read_xattr(fd, name, NATIVE_ACL_ATTRIBUTE, to, room);
    /* Without /proc, only a file that can be opened can be asked. */
    if (size < 0 && name && errno == ENOENT) {
        const int file = descriptor_open_at(fd, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
        size = file < 0 ? -1 : native_read_acl(file, NULL, to, room);
        descriptor_discard(file);
    }
    return size < 0 && (errno == ENODATA || is_unsupported(errno)) ? 0 : size;
}

static bool remove_xattr(int fd, const char *attribute)
{
    return fremovexattr(fd, attribute) == 0 || errno == ENODATA || is_unsupported(errno);
}

bool native_write_acl(int fd, const void *acl, size_t size)
{
    if (size > 0)
        return native_write_xattr(fd, NULL, NATIVE_ACL_ATTRIBUTE, acl, size);
    return remove_xattr(fd, NATIVE_ACL_ATTRIBUTE);
}

bool native_remove_default_acl(int fd)
{
    return remove_xattr(fd, "system.posix_acl_default");
}

int native_search_flag(void)
{
    return O_PATH;
}

int native_no_atime_flag(void)
{
    return O_NOATIME;
}

mode_t native_entry_type(const struct dirent *entry)
{
    return entry->d_type == DT_REG ? S_IFREG : entry->d_type == DT_DIR ? S_IFDIR : 0;
}

char *native_own_path(void)
{
    return realpath("/proc/self/exe", NULL);
}

bool native_has_arm_crc(void)
{
#if defined(__aarch64__)
    return getauxval(AT_HWCAP) & HWCAP_CRC32;
#else
    return false;
#endif
}

#else

void native_pace_pipe(int fd, uint64_t before, uint64_t after)
{
    (void)fd, (void)before, (void)after;
}

int native_open_unnamed(int directory, mode_t mode)
{
    (void)directory, (void)mode;
    return -1;
}

bool native_link_unnamed(int fd, int directory, const char *name)
{
    (void)fd, (void)directory, (void)name;
    errno = ENOSYS;
    return false;
}

void native_punch_hole(int fd, uint64_t offset, uint64_t size)
{
    (void)fd, (void)offset, (void)size;
}

bool native_has_xattrs(void)
{
    return false;
}

ssize_t native_list_xattrs(int fd, const char *name, char *to, size_t room)
{
    return native_read_xattr(fd, name, "", to, room);
}

ssize_t native_read_xattr(int fd, const char *name, const char *attribute, void *to, size_t room)
{
    (void)fd, (void)name, (void)attribute, (void)to, (void)room;
    errno = ENOSYS;
    return -1;
}

bool native_write_xattr(int fd, const char *name, const char *attribute, const void *value,
                        size_t size)
{
    (void)value;
    return native_read_xattr(fd, name, attribute, NULL, size) >= 0;
}

ssize_t native_read_acl(int fd, const char *name, void *to, size_t room)
{
    (void)fd, (void)name, (void)to, (void)room;
    return 0;
}

bool native_write_acl(int fd, const void *acl, size_t size)
{
    (void)fd, (void)acl;
    return size == 0;
}

bool native_remove_default_acl(int fd)
{
    (void)fd;
    return true;
}

int native_search_flag(void)
{
#ifdef O_SEARCH
    return O_SEARCH;
#else
    return O_RDONLY;
#endif
}

int native_no_atime_flag(void)
{
    return 0;
}

mode_t native_entry_type(const struct dirent *entry)
{
    (void)entry;
    return 0;
}

char *native_own_path(void)
{
    return NULL;
}

bool native_has_arm_crc(void)
{
    return false;
}

#endif
