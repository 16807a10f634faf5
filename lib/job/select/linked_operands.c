#include "job/select/linked_operands.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "base/native.h"

static bool is_reached(const struct linked_operands *links, const struct stat *directory)
{
    const uint64_t identity = file_identity(directory);
    return hash_table_find(&links->reached, &identity, sizeof identity);
}

static bool reach(struct linked_operands *links, const struct stat *directory)
{
    const uint64_t identity = file_identity(directory);
    return hash_table_put(&links->reached, &identity, sizeof identity, 0);
}

/*
 * Notes a directory and those above it. One that cannot be examined only risks a needless warning.
 */
static bool climb(struct linked_operands *links, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || is_reached(links, &status))
        return true;
    bool ok = true;
    int fd = descriptor_open(path, native_search_flag() | O_DIRECTORY);
    while (ok && fd >= 0 && fstat(fd, &status) == 0 && !is_reached(links, &status)) {
        ok = reach(links, &status);
        const int parent = descriptor_open_at(fd, "..", native_search_flag() | O_DIRECTORY);
        descriptor_discard(fd);
        fd = parent;
    }
    descriptor_discard(fd);
    return ok;
}

static bool add_text(struct linked_operands *links, const char *text)
{
    return buffer_append(&links->paths, text, strlen(text) + 1);
}

bool linked_operands_note(struct linked_operands *links, const struct listed_file *file,
                          size_t given_at)
{
    struct stat status;
    const bool was_found = file->walk && file->path[file->walk->root_size];
    if (was_found && !path_ends_in_slash(file->path))
        return true;
    if (was_found) {
        const int fd = tree_enter_parent(&file->walk->tree, file->path + file->walk->root_size);
        return fd < 0 || fstat(fd, &status) != 0 || reach(links, &status);
    }
    if (file->kind == KIND_SYMLINK)
        return add_text(links, file->path) && add_text(links, file->path + given_at);
    char parent[PATH_SIZE];
    return path_is_standard(file->path) || !path_parent(parent, file->path) || climb(links, parent);
}

void linked_operands_warn(const struct linked_operands *links, notify_fn *notify)
{
    for (size_t at = 0; at < links->paths.size;) {
        const char *const path = links->paths.bytes + at;
        const char *const given = path + strlen(path) + 1;
        at += strlen(path) + 1 + strlen(given) + 1;
        struct stat status;
        if (stat(path, &status) == 0 && S_ISDIR(status.st_mode) && !is_reached(links, &status))
            notify(NOTICE_WARNING, path,
                   "is a symlink, so only the link is stored; name %s/ to store the directory",
                   SHOWN(given));
    }
}

void linked_operands_free(struct linked_operands *links)
{
    free(links->paths.bytes);
    hash_table_free(&links->reached);
}
