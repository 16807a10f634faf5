#include "base/system.h"

#include "base/cores.h"

#include <limits.h>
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

#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#include "base/compiler.h"
#include "base/decimal.h"
#include "base/descriptor.h"

#define CGROUP_ROOT "/sys/fs/cgroup"

enum { TEXT_SIZE = 4096 };

unsigned cores_usable(void)
{
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? (unsigned)CPU_COUNT(&set) : online_cores();
}

/* A file that cannot be read is empty: that costs only speed. */
static char *read_text(char text[TEXT_SIZE], const char *root, const char *group, const char *name)
{
    const int fd = snprintf(text, TEXT_SIZE, "%s%s/%s", root, group, name) < TEXT_SIZE
                       ? descriptor_open(text, O_RDONLY)
                       : -1;
    const ssize_t size = fd < 0 ? 0 : descriptor_read_fully(fd, text, TEXT_SIZE - 1);
    descriptor_discard(fd);
    text[MAX(size, 0)] = '\0';
    return text;
}

/*
 * Version 2 has "QUOTA PERIOD" in one file, and version 1 a file for each. No limit is no number.
 */
static unsigned group_quota(const char *group, bool version_2)
{
    const char *const root = version_2 ? CGROUP_ROOT : CGROUP_ROOT "/cpu";
    char text[TEXT_SIZE];
    uint64_t quota = 0;
    uint64_t period = 0;
    const char *rest = decimal_read(
        read_text(text, root, group, version_2 ? "cpu.max" : "cpu.cfs_quota_us"), &quota);
    if (!rest)
        return UINT_MAX;
    rest = version_2 ? rest + strspn(rest, " ") : read_text(text, root, group, "cpu.cfs_period_us");
    if (!decimal_read(rest, &period) || period == 0 || quota == 0)
        return UINT_MAX;
    return (unsigned)MIN((quota - 1) / period + 1, UINT_MAX);
}

/* A limit on any group above applies too. */
static unsigned inherited_quota(char *group, bool version_2)
{
    unsigned least = UINT_MAX;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        const unsigned quota = group_quota(group, version_2);
        least = MIN(least, quota);
    }
    return least;
}

/* Each line is ID:CONTROLLERS:GROUP, with no controllers in version 2. */
unsigned cores_quota(void)
{
    char text[TEXT_SIZE];
    unsigned least = UINT_MAX;
    char *rest = NULL;
    for (char *line = strtok_r(read_text(text, "/proc/self", "", "cgroup"), "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        char *const group = strchr(line, '/');
        const bool version_2 = strncmp(line, "0::", 3) == 0;
        if (group && (version_2 || strstr(line, ":cpu:") || strstr(line, ":cpu,") ||
                      strstr(line, ",cpu:"))) {
            const unsigned quota = inherited_quota(group, version_2);
            least = MIN(least, quota);
        }
    }
    return least;
}

/* Left alone, a thread can share its parent's core for ten milliseconds while another idles. */
void cores_spread(pthread_t thread)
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

#else

unsigned cores_usable(void)
{
    return online_cores();
}

unsigned cores_quota(void)
{
    return UINT_MAX;
}

void cores_spread(pthread_t thread)
{
    (void)thread;
}

#endif
