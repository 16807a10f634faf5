#include "files/target.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"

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

bool target_open(struct target *target, const char *path, struct error *error)
{
    const int flags = native_search_flag() | O_DIRECTORY;
    target->root = descriptor_open(path, flags);
    if (target->root < 0 && errno == ENOENT && make_directories(path))
        target->root = descriptor_open(path, flags);
    target->current = target->root;
    target->current_path[0] = '\0';
    return target->root >= 0 || fail_errno(error, path);
}

static void move_to(struct target *target, int directory, size_t path_size)
{
    if (target->current != target->root)
        close(target->current);
    target->current = directory;
    target->current_path[path_size] = '\0';
}

void target_close(struct target *target)
{
    move_to(target, target->root, 0);
    close(target->root);
}

static int open_below(int parent, const char *name)
{
    const int flags = native_search_flag() | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
    const int fd = openat(parent, name, flags);
    if (fd >= 0 || errno != ENOENT || (mkdirat(parent, name, 0777) != 0 && errno != EEXIST))
        return fd;
    return openat(parent, name, flags);
}

static void explain(const struct target *target, const char *name, const char *member,
                    struct error *error)
{
    const int cause = errno;
    struct stat status;
    if (fstatat(target->current, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISLNK(status.st_mode))
        error_set(error, member, "%s is a symlink, which is never followed",
                  SHOWN(target->current_path));
    else
        error_set(error, member, "%s: %s", SHOWN(target->current_path), strerror(cause));
}

int target_enter(struct target *target, const char *path, size_t size, struct error *error)
{
    size_t done = strlen(target->current_path);
    const bool on_the_way = done <= size && memcmp(target->current_path, path, done) == 0 &&
                            (done == size || path[done] == '/');
    if (!on_the_way) {
        move_to(target, target->root, 0);
        done = 0;
    }
    while (done < size) {
        const size_t start = done + (done > 0);
        const size_t end = start + strcspn(path + start, "/");
        memcpy(target->current_path + done, path + done, end - done);
        target->current_path[end] = '\0';
        const int directory = open_below(target->current, target->current_path + start);
        if (directory < 0) {
            explain(target, target->current_path + start, path, error);
            target->current_path[done] = '\0';
            return -1;
        }
        move_to(target, directory, end);
        done = end;
    }
    return target->current;
}
