#include "files/walk.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/descriptor.h"
#include "base/native.h"

/*
 * One directory's entries, each a byte for its kind and then its name. The names of directories end
 * in a slash, so that whole paths sort right.
 */
struct entries {
    struct buffer text;
    size_t count;
    size_t substantial; /* how many are regular files or directories */
    enum marking marking;
};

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

static bool add_entry(struct walk *walk, struct entries *entries, DIR *directory,
                      const struct dirent *entry, size_t path_size)
{
    if (entries->marking == MARKED_AS_CACHE && strcmp(entry->d_name, CACHE_TAG_NAME) != 0)
        return true;
    struct stat status = {.st_mode = native_entry_type(entry)};
    /* One that cannot be examined passes for a file, and the attempt to open it tells the cause. */
    if (status.st_mode == 0 &&
        fstatat(dirfd(directory), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0) {
        if (errno != ENOENT && errno != EACCES)
            return false;
        status.st_mode = S_IFREG;
    }
    if (!path_put(walk->path, path_size, entry->d_name))
        return false;
    if (!walk->wants(walk->context, walk->path))
        return true;
    const char kind = (char)file_kind(status.st_mode);
    const char *const ending = kind == KIND_DIRECTORY ? "/" : "";
    entries->count++;
    entries->substantial += kind == KIND_REGULAR || kind == KIND_DIRECTORY;
    return buffer_append(&entries->text, &kind, 1) &&
           buffer_append(&entries->text, entry->d_name, strlen(entry->d_name)) &&
           buffer_append(&entries->text, ending, strlen(ending) + 1);
}

static bool list(struct walk *walk, struct entries *entries)
{
    const size_t size = strlen(walk->path);
    const int entered = tree_enter_parent(&walk->tree, walk->path + walk->root_size);
    if (entered < 0 || !markers_examine(walk->markers, entered, "", &entries->marking))
        return false;
    if (entries->marking == MARKED_BY_NAME)
        return true;
    struct stat root, own;
    if (walk->one_file_system) {
        if (fstat(walk->tree.root, &root) != 0 || fstat(entered, &own) != 0)
            return false;
        walk->is_at_mount = own.st_dev != root.st_dev;
        if (walk->is_at_mount)
            return true;
    }
    const int fd =
        descriptor_open_at(entered, ".", O_RDONLY | O_DIRECTORY | native_no_atime_flag());
    DIR *const directory = fd < 0 ? NULL : fdopendir(fd);
    if (!directory) {
        descriptor_discard(fd);
        return false;
    }
    const struct dirent *entry = NULL;
    while ((entry = next_entry(directory)))
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
            !add_entry(walk, entries, directory, entry, size))
            break;
    const int cause = errno;
    closedir(directory);
    walk->path[size] = '\0';
    errno = cause;
    return cause == 0;
}

static int compare(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a + 1, *(const char *const *)b + 1);
}

static const char **sort(const struct entries *entries)
{
    const char **const sorted = malloc((entries->count + 1) * sizeof *sorted);
    if (!sorted)
        return NULL;
    const char *entry = entries->text.bytes;
    for (size_t i = 0; i < entries->count; i++, entry += strlen(entry + 1) + 2)
        sorted[i] = entry;
    qsort(sorted, entries->count, sizeof *sorted, compare);
    return sorted;
}

static enum visit walk_directory(struct walk *walk, struct error *error);

static enum visit walk_entries(struct walk *walk, const struct entries *entries,
                               struct error *error)
{
    const char **const sorted = sort(entries);
    const size_t size = strlen(walk->path);
    size_t gone = 0;
    enum visit result = sorted || fail_memory(error) ? VISIT_DONE : VISIT_FAILED;
    for (size_t i = 0; result != VISIT_FAILED && i < entries->count; i++) {
        enum file_kind kind = (enum file_kind)sorted[i][0];
        if (!path_put(walk->path, size, sorted[i] + 1))
            kind = KIND_OUT_OF_REACH;
        result = kind == KIND_DIRECTORY ? walk_directory(walk, error)
                                        : walk->visit(walk->context, walk->path, kind, error);
        gone += result == VISIT_GONE && (kind == KIND_REGULAR || kind == KIND_DIRECTORY);
        walk->path[size] = '\0';
    }
    free(sorted);
    if (result != VISIT_FAILED && gone > 0 && gone == entries->substantial)
        return walk->visit(walk->context, walk->path, KIND_EMPTIED_DIRECTORY, error);
    return result == VISIT_FAILED ? result : VISIT_DONE;
}

static enum visit walk_directory(struct walk *walk, struct error *error)
{
    struct entries entries = {0};
    const enum file_kind kind = !list(walk, &entries)     ? KIND_OUT_OF_REACH
                                : entries.substantial > 0 ? KIND_DIRECTORY
                                                          : KIND_EMPTY_DIRECTORY;
    if (entries.marking == MARKED_BY_NAME)
        return VISIT_GONE;
    enum visit result = walk->visit(walk->context, walk->path, kind, error);
    walk->is_at_mount = false;
    if (result == VISIT_DONE && kind != KIND_OUT_OF_REACH)
        result = walk_entries(walk, &entries, error);
    free(entries.text.bytes);
    return result;
}

static bool walk_from(struct walk *walk, int base, const char *root, struct error *error)
{
    walk->root_size = strlen(walk->path);
    if (!tree_open_at(&walk->tree, base, root))
        return walk->visit(walk->context, walk->path, KIND_OUT_OF_REACH, error) != VISIT_FAILED;
    const enum visit result = walk_directory(walk, error);
    tree_close(&walk->tree);
    return result != VISIT_FAILED;
}

bool walk_tree(struct walk *walk, struct error *error)
{
    return walk_from(walk, AT_FDCWD, walk->path, error);
}

bool walk_open_tree(struct walk *walk, int root, struct error *error)
{
    return walk_from(walk, root, ".", error);
}
