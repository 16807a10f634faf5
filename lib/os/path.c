#include "os/path.h"

#include <errno.h>

size_t path_trimmed_size(const char *path)
{
    size_t size = strlen(path);
    while (size > 0 && path[size - 1] == '/')
        size--;
    return size;
}

const char *path_last(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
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
