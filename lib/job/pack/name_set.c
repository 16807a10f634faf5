#include "job/pack/name_set.h"

#include <stdlib.h>

/*
 * A message about a clash should name the path that the earlier name came from: its origin. Keeping
 * every path would cost too much memory, but most paths are a directory followed by the name, and
 * neighbours share that directory. So an origin is NAME_FOLLOWS and a directory, or else WHOLE_PATH
 * and a path. It is stored once for a run of names, and only while a budget lasts.
 */
enum {
    ORIGINS_BASE_BUDGET = 1024 * 1024,
    ORIGINS_BUDGET_PER_NAME = 24,
    NAME_FOLLOWS = '+',
    WHOLE_PATH = '=',
};

/* Returns the origin's offset plus 1, or 0 if it is not kept. */
static uint64_t remember_origin(struct name_set *names, const char *name, const char *path)
{
    char origin[1 + PATH_SIZE];
    origin[0] = WHOLE_PATH;
    if (!path_put(origin + 1, 0, path))
        return 0;
    const size_t size = strlen(path);
    if (size >= strlen(name) && strcmp(path + size - strlen(name), name) == 0) {
        origin[0] = NAME_FOLLOWS;
        origin[1 + size - strlen(name)] = '\0';
    }

    struct buffer *const origins = &names->origins;
    if (origins->size == 0 || strcmp(origins->bytes + names->latest_origin, origin) != 0) {
        const size_t offset = origins->size;
        const uint64_t budget =
            ORIGINS_BASE_BUDGET + (uint64_t)ORIGINS_BUDGET_PER_NAME * names->taken.count;
        if (offset >= budget || !buffer_append(origins, origin, strlen(origin) + 1))
            return 0;
        names->latest_origin = offset;
    }
    return names->latest_origin + 1;
}

/*
 * Whether the first `size` bytes of `clash->name` are a key that is taken. If so, fills in `clash`.
 */
static bool clashes(const struct name_set *names, size_t size, enum clash_kind kind,
                    struct clash *clash)
{
    const uint64_t *const found = hash_table_find(&names->taken, clash->name, size);
    if (!found)
        return false;
    clash->kind = kind;
    clash->name[size] = '\0';
    clash->name[path_trimmed_size(clash->name)] = '\0';
    const char *const origin = *found > 0 ? names->origins.bytes + *found - 1 : NULL;
    if (origin && path_put(clash->earlier_path, 0, origin + 1) && origin[0] == NAME_FOLLOWS)
        path_put(clash->earlier_path, strlen(clash->earlier_path), clash->name);
    return true;
}

/*
 * A name is kept under one of three keys: "a" for a file, "a/" for a directory that is on the way
 * to any member, and "a//" for a directory that is a member itself.
 */
bool name_set_claim(struct name_set *names, const char *name, const char *path, struct clash *clash,
                    struct error *error)
{
    char *const key = clash->name;
    clash->kind = CLASH_NONE;
    clash->earlier_path[0] = '\0';
    if (strlen(name) + sizeof "//" > PATH_SIZE)
        return fail(error, path, "%s", strerror(ENAMETOOLONG));
    path_confine(key, name);
    const bool is_directory = path_ends_in_slash(name);
    const size_t size = strlen(key);
    const size_t key_size = is_directory ? size + 2 : size;
    const uint64_t origin = remember_origin(names, key, path);
    memcpy(key + size, "//", sizeof "//");
    if (clashes(names, key_size, CLASH_SAME_NAME, clash) ||
        (!is_directory && clashes(names, size + 1, CLASH_FILE_AND_DIRECTORY, clash)))
        return true;

    /*
     * No directory on the way may be taken by a file. Going up, the check can stop at a directory
     * that is known, since all above it have been checked.
     */
    for (size_t end = size + is_directory; end-- > 0;) {
        if (key[end] != '/')
            continue;
        if (hash_table_find(&names->taken, key, end + 1))
            break;
        if (clashes(names, end, CLASH_FILE_AND_DIRECTORY, clash))
            return true;
        if (!hash_table_put(&names->taken, key, end + 1, origin))
            return fail_memory(error);
    }
    return hash_table_put(&names->taken, key, key_size, origin) || fail_memory(error);
}

void name_set_free(struct name_set *names)
{
    hash_table_free(&names->taken);
    free(names->origins.bytes);
}
