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

bool extras_note(struct extras *extras, const struct member *member, const char *path,
                 struct error *error)
{
    const char *const name = member_title(member->name);
    char prefix[PATH_SIZE];
    *stpncpy(prefix, name, (size_t)(path_stripped(name, extras->request->stripped) - name)) = '\0';
    if (path_ends_in_slash(name) && !add_flags(extras, prefix, path, IS_STORED, error))
        return false;

    /* The directories on the member's way. Above one that has these flags, all have them. */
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

/*
 * A pattern may have been written for the path that -c was given, such as /home/u/.cache, of which
 * the stored name is only the end. So patterns are also tried with a base before the path: the
 * compared directory as the user named it, and its real path.
 */
enum { BASE_COUNT = 2 };

/* A directory that no pattern names, except by a wildcard. */
#define ANY_BASE "\1"

/* One walk. Its paths are stored names, and after the prefix they are paths in the tree. */
struct scan {
    struct extras *extras;
    size_t prefix_size;
    bool is_at_top; /* the walk started at the compared directory, whose stored name is "./" */
    const char *bases[BASE_COUNT]; /* each may be NULL */
    struct walk walk;
};

static bool is_excluded_below(const struct scan *scan, const char *base, const char *name)
{
    char path[PATH_SIZE];
    const size_t size = path_trimmed_size(base);
    return path_put(path, 0, base) && path_put(path, size, "/") &&
           path_put(path, size + 1, name + scan->prefix_size) &&
           exclusions_match_path(scan->extras->request->exclusions, path, size + 1);
}

static bool wants(void *context, const char *name)
{
    const struct scan *const scan = context;
    if (exclusions_match(scan->extras->request->exclusions, name))
        return false;
    /* If the top directory itself is stored, -c was given ".", and so saw this base. */
    if (scan->is_at_top && is_excluded_below(scan, ".", name))
        return false;
    /* A pattern that matches below any base at all says nothing of the path that -c was given. */
    for (size_t i = 0; i < BASE_COUNT; i++)
        if (scan->bases[i] && is_excluded_below(scan, scan->bases[i], name))
            return is_excluded_below(scan, ANY_BASE, name);
    return true;
}

static bool scan_directory(const struct scan *model, int directory, const char *name,
                           struct error *error);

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
        /* A name that the archive has as another type has had its verdict. */
        if (verdicts_has(extras->verdicts, path) || (!is_directory && is_the_archive(scan, name)))
            return VISIT_PRUNED;
        const struct verdict verdict = {path, is_directory, DIFFERENCE_EXTRA, ""};
        return verdicts_add(extras->verdicts, &verdict, error) ? VISIT_PRUNED : VISIT_FAILED;
    }
    if (kind == KIND_OUT_OF_REACH)
        extras->notify(NOTICE_FAILURE, *path ? path : ".", "cannot look for extra names: %s",
                       strerror(cause));
    /* If the archive has something from beyond a mount point, then that was an operand too. */
    if (scan->walk.is_at_mount && flags & HOLDS_MEMBER &&
        !scan_directory(scan, scan->walk.tree.current, name, error))
        return VISIT_FAILED;
    return VISIT_DONE;
}

static bool scan_directory(const struct scan *model, int directory, const char *name,
                           struct error *error)
{
    const struct comparison_request *const request = model->extras->request;
    struct scan *const scan = calloc(1, sizeof *scan);
    if (!scan)
        return fail_memory(error);
    scan->extras = model->extras;
    scan->prefix_size = model->prefix_size;
    scan->is_at_top = !*name;
    /* A pattern that would leave out the directory itself was not tried on that path by -c. */
    for (size_t i = 0; i < BASE_COUNT; i++) {
        const char *const base = model->bases[i];
        scan->bases[i] = base && !is_excluded_below(scan, base, name) ? base : NULL;
    }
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

static bool scan_stored(struct scan *model, struct tree *tree, struct error *error)
{
    struct temp_buffer *const stored = &model->extras->stored;
    for (uint64_t offset = 0; offset < temp_buffer_size(stored);) {
        char prefix[PATH_SIZE], path[PATH_SIZE], name[PATH_SIZE];
        if (!temp_buffer_read_text(stored, &offset, prefix, sizeof prefix, error) ||
            !temp_buffer_read_text(stored, &offset, path, sizeof path, error))
            return false;
        if (has_stored_ancestor(model->extras, path))
            continue;
        model->prefix_size = strlen(prefix);
        const int directory =
            make_name(name, prefix, path) ? tree_enter(tree, path, strlen(path)) : -1;
        if (directory < 0 && !is_absence(errno))
            model->extras->notify(NOTICE_FAILURE, path, "cannot look for extra names: %s",
                                  strerror(errno));
        if (directory >= 0 && !scan_directory(model, directory, name, error))
            return false;
    }
    return true;
}

bool extras_find(struct extras *extras, struct tree *tree, struct error *error)
{
    char *const real = realpath(extras->request->directory, NULL);
    struct scan model = {.extras = extras, .bases = {extras->request->directory, real}};
    const bool ok = scan_stored(&model, tree, error);
    free(real);
    return ok;
}

void extras_free(struct extras *extras)
{
    hash_table_free(&extras->directories);
    temp_buffer_free(&extras->stored);
}
