#include "job/diff/extras.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "files/walk.h"

enum directory_flag {
    IS_STORED = 1,
    HOLDS_MEMBER = 2,
    HOLDS_PLAIN_MEMBER = 4, /* one that has no catalog entry */
};

static uint64_t flags_of(const struct extras *extras, const char *path, size_t size)
{
    const uint64_t *const flags = hash_table_find(&extras->directories, path, size);
    return flags ? *flags : 0;
}

/* The size of the path of the directory that holds the first `size` bytes of this one. */
static size_t parent_size(const char *path, size_t size)
{
    while (size > 0 && path[--size] != '/')
        continue;
    return size;
}

/*
 * A directory's stored name is what was stripped, its path and a slash. False if that is too long.
 */
static bool make_name(char name[PATH_SIZE], const char *prefix, const char *path)
{
    return path_put(name, 0, prefix) && path_put(name, strlen(prefix), path) &&
           path_put(name, strlen(name), *path ? "/" : "");
}

static bool add_flags(struct extras *extras, const char *prefix, const char *path, uint64_t flags,
                      struct error *error)
{
    const uint64_t before = flags_of(extras, path, strlen(path));
    if (!hash_table_put(&extras->directories, path, strlen(path), before | flags))
        return fail_memory(error);
    const bool is_newly_stored = flags & ~before & IS_STORED;
    return !is_newly_stored || (temp_buffer_append_text(&extras->stored, prefix, error) &&
                                temp_buffer_append_text(&extras->stored, path, error));
}

void extras_begin(struct extras *extras)
{
    extras->real_directory = realpath(extras->request->directory, NULL);
    extras->bases[0] = strcmp(extras->request->directory, ".") != 0 ? "." : NULL;
    extras->bases[1] = extras->request->directory;
    extras->bases[2] = extras->real_directory;
}

static bool is_excluded_below(const struct extras *extras, const char *base, const char *path)
{
    if (!base)
        return false;
    char whole[PATH_SIZE];
    const size_t size = path_trimmed_size(base);
    return path_put(whole, 0, base) && path_put(whole, size, "/") &&
           path_put(whole, size + 1, path) &&
           exclusions_match_path(extras->request->exclusions, whole, size + 1);
}

bool extras_note(struct extras *extras, const struct member *member, const char *path,
                 struct error *error)
{
    for (size_t i = 0; i < BASE_COUNT; i++)
        if (is_excluded_below(extras, extras->bases[i], path))
            extras->bases[i] = NULL;

    const char *const name = member_title(member->name);
    char prefix[PATH_SIZE];
    *stpncpy(prefix, name, (size_t)(path_stripped(name, extras->request->stripped) - name)) = '\0';
    if (path_ends_in_slash(name) && !add_flags(extras, prefix, path, IS_STORED, error))
        return false;

    /*
     * Flags the directories on the member's way, from the deepest up. Once a directory has the
     * flags already, so have all above it.
     */
    const uint64_t flags = member->entry ? HOLDS_MEMBER : HOLDS_MEMBER | HOLDS_PLAIN_MEMBER;
    char parent[PATH_SIZE];
    path_put(parent, 0, path);
    for (size_t size = strlen(path); size > 0;) {
        size = parent_size(parent, size);
        parent[size] = '\0';
        if ((flags_of(extras, parent, size) & flags) == flags)
            break;
        char implied[PATH_SIZE];
        const bool is_stored = !member->entry && make_name(implied, prefix, parent) && *implied &&
                               selection_takes(extras->selection, implied);
        if (!add_flags(extras, prefix, parent, is_stored ? flags | IS_STORED : flags, error))
            return false;
    }
    return true;
}

/* One walk. Its paths are stored names, and after the prefix they are paths in the tree. */
struct scan {
    struct extras *extras;
    size_t prefix_size;
    struct walk walk;
};

static bool wants(void *context, const char *name)
{
    const struct scan *const scan = context;
    const struct extras *const extras = scan->extras;
    for (size_t i = 0; i < BASE_COUNT; i++)
        if (is_excluded_below(extras, extras->bases[i], name + scan->prefix_size))
            return false;
    return !exclusions_match(extras->request->exclusions, name);
}

static bool scan_directory(struct extras *extras, size_t prefix_size, int directory,
                           const char *name, struct error *error);

static bool is_the_archive(struct scan *scan, const char *name)
{
    struct stat status;
    const int directory = tree_enter_parent(&scan->walk.tree, name + scan->walk.root_size);
    return directory >= 0 &&
           fstatat(directory, path_last(name), &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           same_file(&status, &scan->extras->archive);
}

static enum visit visit(void *context, const char *name, enum file_kind kind, struct error *error)
{
    const int cause = errno;
    struct scan *const scan = context;
    struct extras *const extras = scan->extras;
    if (kind == KIND_SPECIAL || kind == KIND_EMPTIED_DIRECTORY)
        return VISIT_DONE;
    char path[PATH_SIZE];
    path_confine(path, name + scan->prefix_size);
    const uint64_t flags = flags_of(extras, path, strlen(path));
    const bool is_directory = path_ends_in_slash(name) || !*name;
    if (kind == KIND_OUT_OF_REACH && is_absence(cause))
        return VISIT_GONE;

    if (flags == 0) {
        /*
         * If the archive has this name as another type, that has been reported, and it is no extra.
         */
        if (verdicts_has(extras->verdicts, path) || (!is_directory && is_the_archive(scan, name)))
            return VISIT_PRUNED;
        const struct verdict verdict = {path, is_directory, DIFFERENCE_EXTRA, ""};
        return verdicts_add(extras->verdicts, &verdict, error) ? VISIT_PRUNED : VISIT_FAILED;
    }
    if (kind == KIND_OUT_OF_REACH)
        extras->notify(NOTICE_FAILURE, *path ? path : ".", "cannot look for extra names: %s",
                       strerror(cause));
    /*
     * With --one-file-system, the archive can hold something from beyond a mount point only if the
     * mount point was an operand too. It then gets a walk of its own.
     */
    if (scan->walk.is_at_mount && flags & HOLDS_MEMBER &&
        !scan_directory(extras, scan->prefix_size, scan->walk.tree.current, name, error))
        return VISIT_FAILED;
    return VISIT_DONE;
}

static bool scan_directory(struct extras *extras, size_t prefix_size, int directory,
                           const char *name, struct error *error)
{
    const struct comparison_request *const request = extras->request;
    struct scan *const scan = calloc(1, sizeof *scan);
    if (!scan)
        return fail_memory(error);
    scan->extras = extras;
    scan->prefix_size = prefix_size;
    scan->walk.wants = wants;
    scan->walk.visit = visit;
    scan->walk.context = scan;
    scan->walk.markers = request->exclusions ? &request->exclusions->markers : NULL;
    scan->walk.one_file_system = request->one_file_system;
    path_put(scan->walk.path, 0, name);
    const bool ok = walk_open_tree(&scan->walk, directory, error);
    free(scan);
    return ok;
}

static bool has_stored_ancestor(const struct extras *extras, const char *path)
{
    for (size_t size = strlen(path); size > 0;) {
        size = parent_size(path, size);
        if (flags_of(extras, path, size) & IS_STORED)
            return true;
    }
    return false;
}

bool extras_find(struct extras *extras, struct tree *tree, struct error *error)
{
    struct temp_buffer *const stored = &extras->stored;
    for (uint64_t offset = 0; offset < temp_buffer_size(stored);) {
        char prefix[PATH_SIZE], path[PATH_SIZE], name[PATH_SIZE];
        if (!temp_buffer_read_text(stored, &offset, prefix, sizeof prefix, error) ||
            !temp_buffer_read_text(stored, &offset, path, sizeof path, error))
            return false;
        if (has_stored_ancestor(extras, path))
            continue;
        const int directory =
            make_name(name, prefix, path) ? tree_enter(tree, path, strlen(path)) : -1;
        if (directory < 0 && !is_absence(errno))
            extras->notify(NOTICE_FAILURE, path, "cannot look for extra names: %s",
                           strerror(errno));
        if (directory >= 0 && !scan_directory(extras, strlen(prefix), directory, name, error))
            return false;
    }
    return true;
}

void extras_free(struct extras *extras)
{
    free(extras->real_directory);
    hash_table_free(&extras->directories);
    temp_buffer_free(&extras->stored);
}
