#if defined(__linux__) && !defined(HUFF_PORTABLE)
#define ON_LINUX 1
#undef _GNU_SOURCE
#define _GNU_SOURCE
#else
#define ON_LINUX 0
#endif

#include "os/native.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static unsigned online_cores(void)
{
#ifdef _SC_NPROCESSORS_ONLN
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    if (cores > 0)
        return (unsigned)cores;
#endif
    return 1;
}

#if ON_LINUX

#include <sched.h>
#include <sys/auxv.h>

enum { WIDE_PIPE_SIZE = 1024 * 1024 };

unsigned native_usable_cores(void)
{
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? (unsigned)CPU_COUNT(&set) : online_cores();
}

/* Left alone, a thread can share its parent's core for ten milliseconds while another idles. */
void native_send_off(pthread_t thread)
{
    cpu_set_t usable;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof usable, &usable) != 0)
        return;
    cpu_set_t others = usable;
    CPU_CLR((size_t)here, &others);
    if (pthread_setaffinity_np(thread, sizeof others, &others) == 0)
        pthread_setaffinity_np(thread, sizeof usable, &usable);
}

void native_widen_pipe(int fd)
{
    fcntl(fd, F_SETPIPE_SZ, WIDE_PIPE_SIZE);
}

int native_open_unnamed(int directory, mode_t mode)
{
    /* In a chroot without /proc, the file could be written but never named. */
    static _Thread_local bool linkable;
    linkable = linkable || access("/proc/self/fd", X_OK) == 0;
    return linkable ? openat(directory, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, mode) : -1;
}

bool native_link_unnamed(int fd, int directory, const char *name)
{
    /* The direct way is quicker, but kernels before 6.10 allow it only to root. */
    if (linkat(fd, "", directory, name, AT_EMPTY_PATH) == 0)
        return true;
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    return linkat(AT_FDCWD, path, directory, name, AT_SYMLINK_FOLLOW) == 0;
}

int native_search_flag(void)
{
    return O_PATH;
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

unsigned native_usable_cores(void)
{
    return online_cores();
}

void native_send_off(pthread_t thread)
{
    (void)thread;
}

void native_widen_pipe(int fd)
{
    (void)fd;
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

int native_search_flag(void)
{
#ifdef O_SEARCH
    return O_SEARCH;
#else
    return O_RDONLY;
#endif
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
