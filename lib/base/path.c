#include "base/path.h"

#include <errno.h>
#include <limits.h>

#include "base/compiler.h"
#include "base/decimal.h"

int path_descriptor(const char *path)
{
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    static const char *const prefixes[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t fd = 0; fd < COUNT_OF(standard); fd++)
        if (strcmp(path, standard[fd]) == 0)
            return (int)fd;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        const size_t size = strlen(prefixes[i]);
        uint64_t fd = 0;
        const char *const end =
            strncmp(path, prefixes[i], size) == 0 ? decimal_read(path + size, &fd) : NULL;
        if (end && !*end && fd <= INT_MAX)
            return (int)fd;
    }
    return -1;
}

size_t path_trimmed_size(const char *path)
{
    size_t size = strlen(path);
    while (size > 0 && path[size - 1] == '/')
        size--;
    return size;
}

const char *path_undotted(const char *path)
{
    while (path[0] == '.' && path[1] == '/')
        path += 1 + strspn(path + 1, "/");
    return path;
}

const char *path_last(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

size_t path_size_above_last(const char *path)
{
    size_t size = path_trimmed_size(path);
    while (size > 0 && path[size - 1] != '/')
        size--;
    return path_starts_with_dots(path + size) ? strlen(path) : size;
}

bool path_put(char path[PATH_SIZE], size_t at, const char *text)
{
    const size_t size = strlen(text) + 1;
    if (at + size > PATH_SIZE) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + at, text, size);
    return true;
}

bool path_parent(char parent[PATH_SIZE], const char *path)
{
    return path_put(parent, 0, path) && path_put(parent, (size_t)(path_last(path) - path), ".");
}

const char *path_stripped(const char *path, uint64_t count)
{
    for (; count > 0 && *path; count--) {
        path += strspn(path, "/");
        path += strcspn(path, "/");
        path += strspn(path, "/");
    }
    return path;
}

bool path_confine(char *to, const char *path)
{
    bool escaped = *path == '/';
    size_t used = 0;
    for (size_t size = 0; *path; path += size + strspn(path + size, "/")) {
        size = strcspn(path, "/");
        if (size == 2 && memcmp(path, "..", 2) == 0) {
            escaped = true;
            used = 0;
        } else if (size > 1 || (size == 1 && *path != '.')) {
            if (used > 0)
                to[used++] = '/';
            memcpy(to + used, path, size);
            used += size;
        }
    }
    to[used] = '\0';
    return escaped;
}
