#include "files/walk.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/native.h"

/* One directory's names. Those of directories end in a slash, so whole paths sort right. */
struct listing {
    struct buffer names;
    size_t count;
};

void walk_skip(notify_fn *notify, const char *path, mode_t type)
{
    notify(NOTICE_WARNING, path, "%s skipped", S_ISLNK(type) ? "symlink" : "special file");
}

static bool add_entry(const struct walk *walk, struct listing *listing, DIR *directory,
                      const struct dirent *entry, const char *path)
{
    struct stat status = {.st_mode = native_entry_type(entry)};
    if (status.st_mode == 0 &&
        fstatat(dirfd(directory), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return false;
    if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
        walk_skip(walk->notify, path, status.st_mode);
        return true;
    }
    const char *const ending = S_ISDIR(status.st_mode) ? "/" : "";
    listing->count++;
    return buffer_append(&listing->names, entry->d_name, strlen(entry->d_name)) &&
           buffer_append(&listing->names, ending, strlen(ending) + 1);
}

/* NULL with errno 0 at the end. */
static const struct dirent *next_entry(DIR *directory)
{
    const struct dirent *entry = NULL;
    do {
        errno = 0;
        entry = readdir(directory);
    } while (!entry && errno == EINTR);
    return entry;
}

static bool list(const struct walk *walk, char path[PATH_SIZE], struct listing *listing,
                 struct error *error)
{
    DIR *const directory = opendir(path);
    if (!directory)
        return fail_errno(error, path);
    const size_t size = strlen(path);
    bool ok = true;
    while (ok) {
        path[size] = '\0';
        const struct dirent *const entry = next_entry(directory);
        ok = errno == 0;
        if (!entry)
            break;
        ok = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0 ||
             (path_put(path, size, entry->d_name) &&
              add_entry(walk, listing, directory, entry, path));
    }
    if (!ok)
        (void)fail_errno(error, path);
    closedir(directory);
    return ok;
}

static int compare(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static const char **sort(const struct listing *listing)
{
    const char **const sorted = malloc(listing->count * sizeof *sorted);
    if (!sorted)
        return NULL;
    const char *name = listing->names.bytes;
    for (size_t i = 0; i < listing->count; i++, name += strlen(name) + 1)
        sorted[i] = name;
    qsort(sorted, listing->count, sizeof *sorted, compare);
    return sorted;
}

bool walk_tree(const struct walk *walk, char root[PATH_SIZE], struct error *error)
{
    const size_t size = strlen(root);
    struct listing listing = {0};
    const char **sorted = NULL;
    bool ok = list(walk, root, &listing, error);
    if (ok && listing.count == 0) {
        ok = walk->visit(walk->context, root, error);
    } else if (ok) {
        sorted = sort(&listing);
        ok = sorted || fail_memory(error);
    }
    for (size_t i = 0; ok && i < listing.count; i++) {
        if (!path_put(root, size, sorted[i]))
            ok = fail_errno(error, root);
        else if (path_ends_in_slash(sorted[i]))
            ok = walk_tree(walk, root, error);
        else
            ok = walk->visit(walk->context, root, error);
    }
    free(sorted);
    free(listing.names.bytes);
    return ok;
}
