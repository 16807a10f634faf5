#include "files/markers.h"

#include <fcntl.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "base/path.h"

#define CACHE_SIGNATURE "Signature: 8a477f597d28d172789f06886806bc55"

/* After a failed call: whether errno only says that there is no marker to be seen. */
static bool means_no_marker(void)
{
    return is_absence(errno) || errno == EACCES || errno == ENAMETOOLONG;
}

/* Puts the path of the file in `path`, and finds its type, which is 0 if there is no such file. */
static bool look_for(int base, const char *directory, const char *name, char path[PATH_SIZE],
                     mode_t *type)
{
    struct stat status;
    const bool exists = path_put(path, 0, directory) && path_put(path, strlen(directory), name) &&
                        fstatat(base, path, &status, AT_SYMLINK_NOFOLLOW) == 0;
    *type = exists ? status.st_mode & S_IFMT : 0;
    return exists || means_no_marker();
}

static bool check_tag(int base, const char *path, enum marking *marking)
{
    char start[sizeof CACHE_SIGNATURE - 1];
    const int fd =
        descriptor_open_at(base, path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | native_no_atime_flag());
    if (fd < 0)
        return means_no_marker();
    const ssize_t size = descriptor_read_fully(fd, start, sizeof start);
    descriptor_discard(fd);
    if (size == sizeof start && memcmp(start, CACHE_SIGNATURE, sizeof start) == 0)
        *marking = MARKED_AS_CACHE;
    return size >= 0;
}

bool markers_examine(const struct markers *markers, int base, const char *path,
                     enum marking *marking)
{
    char marker[PATH_SIZE];
    mode_t type = 0;
    *marking = UNMARKED;
    if (!markers)
        return true;
    for (size_t at = 0; at < markers->names.size; at += strlen(markers->names.bytes + at) + 1) {
        if (!look_for(base, path, markers->names.bytes + at, marker, &type))
            return false;
        if (type != 0) {
            *marking = MARKED_BY_NAME;
            return true;
        }
    }
    if (markers->caches && !look_for(base, path, CACHE_TAG_NAME, marker, &type))
        return false;
    return type != S_IFREG || check_tag(base, marker, marking);
}
