#include "files/target.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"

static bool make_directories(const char *path)
{
    char partial[PATH_SIZE];
    if (!path_put(partial, 0, path))
        return false;
    for (char *slash = partial; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && access(partial, F_OK) != 0 && errno != ENOENT)
            return false;
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

bool target_open(struct tree *target, const char *path, bool *is_new, struct error *error)
{
    *is_new = !tree_open(target, path);
    if (!*is_new)
        return true;
    if (errno != ENOENT)
        return fail_errno(error, path);
    /* As with mkdir -p, no umask shuts the owner out of the way to the target. */
    const mode_t mask = umask(0);
    umask(mask & (mode_t)~S_IRWXU);
    const bool is_made = make_directories(path);
    umask(mask);
    return (is_made && tree_open(target, path)) || fail_errno(error, path);
}

void target_explain(const struct tree *target, const char *path, struct error *error)
{
    const int cause = errno;
    char obstacle[PATH_SIZE];
    memcpy(obstacle, path, target->obstacle_size);
    obstacle[target->obstacle_size] = '\0';
    struct stat status;
    if (fstatat(target->current, path_last(obstacle), &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISLNK(status.st_mode))
        error_set(error, path, "%s is a symlink, which is never followed", SHOWN(obstacle));
    else
        error_set(error, path, "%s: %s", SHOWN(obstacle), strerror(cause));
}
