#include "job/unpack/hard_links.h"

#include <fcntl.h>

#include "base/descriptor.h"
#include "files/links.h"

/* A hash of what all the names of one file share: its content, mode, owner and attributes. */
static uint64_t content_hash(const struct entry *entry)
{
    const struct attributes *const attributes = &entry->attributes;
    uint64_t hash = hash_mix(hash_mix(entry->size) + entry->crc);
    hash = hash_mix(hash_mix(hash_mix(hash + attributes->mode) + attributes->owner) +
                    attributes->group);
    for (const char *next = attributes->extended; next && *next; next++)
        hash = hash_mix(hash + (uint8_t)*next);
    return hash;
}

bool hard_links_note(struct hard_links *links, const char *path, const struct entry *entry,
                     struct error *error)
{
    return hash_table_put(&links->contents, path, strlen(path), content_hash(entry)) ||
           fail_memory(error);
}

/* Returns the directory that holds the regular file at `path`, as tree_enter does, or -1. */
static int find_file(struct tree *tree, const char *path, struct stat *status)
{
    const int directory = tree_enter_parent(tree, path);
    if (directory < 0 || fstatat(directory, path_last(path), status, AT_SYMLINK_NOFOLLOW) != 0)
        return -1;
    errno = ENOENT;
    return S_ISREG(status->st_mode) ? directory : -1;
}

/* If the file system cannot make this link, the copy will do. Any other cause is a failure. */
static void report_copy(const char *target, const char *path, notify_fn *notify)
{
    const bool is_limit = errno == EPERM || errno == EACCES || errno == EINVAL || errno == EXDEV ||
                          errno == EMLINK || is_unsupported(errno);
    notify(is_limit ? NOTICE_WARNING : NOTICE_FAILURE, path, "is a copy of %s, not a link: %s",
           SHOWN(target), strerror(errno));
}

/*
 * Replaces the copy at `path` by a link to `target`. Returns false, and does nothing, unless this
 * run extracted `target` with the entry's content. Another file may have taken that name since, as
 * on a file system that ignores case, so the sizes and times of the two must agree too.
 */
static bool link_to(struct hard_links *links, struct tree *tree, const char *target,
                    const char *path, const struct entry *entry, notify_fn *notify)
{
    const uint64_t *const content = hash_table_find(&links->contents, target, strlen(target));
    if (!content || *content != content_hash(entry))
        return false;
    struct stat original, copy;
    const int from = find_file(&links->targets, target, &original);
    const int to = from < 0 ? -1 : find_file(tree, path, &copy);
    const bool fits = to >= 0 && original.st_size == copy.st_size &&
                      original.st_mtim.tv_sec == copy.st_mtim.tv_sec &&
                      original.st_mtim.tv_nsec == copy.st_mtim.tv_nsec;
    if (to < 0 ? !is_absence(errno)
               : fits && !link_hard(from, path_last(target), to, path_last(path)))
        report_copy(target, path, notify);
    return fits;
}

bool hard_links_join(struct hard_links *links, struct tree *tree, const char *path,
                     const struct entry *entry, notify_fn *notify, struct error *error)
{
    char target[PATH_SIZE];
    char stand_in[PATH_SIZE];
    path_confine(target, path_stripped(entry->target, links->stripped));
    if (link_to(links, tree, target, path, entry, notify))
        return true;
    path_confine(target, entry->target);
    const uint64_t *const at = hash_table_find(&links->stand_ins, target, strlen(target));
    if (at && !temp_buffer_read_text(&links->stand_in_paths, &(uint64_t){*at}, stand_in,
                                     sizeof stand_in, error))
        return false;
    if (at && link_to(links, tree, stand_in, path, entry, notify))
        return true;
    return (hash_table_put(&links->stand_ins, target, strlen(target),
                           temp_buffer_size(&links->stand_in_paths)) ||
            fail_memory(error)) &&
           temp_buffer_append_text(&links->stand_in_paths, path, error);
}

void hard_links_free(struct hard_links *links)
{
    tree_leave(&links->targets);
    hash_table_free(&links->contents);
    hash_table_free(&links->stand_ins);
    temp_buffer_free(&links->stand_in_paths);
}
