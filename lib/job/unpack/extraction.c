#include "job/unpack/extraction.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/links.h"
#include "files/permissions.h"
#include "files/target.h"
#include "job/unpack/directories.h"
#include "job/unpack/directory_index.h"
#include "job/unpack/file_writer.h"
#include "job/unpack/hard_links.h"

struct extraction {
    const struct unpack_request *request;
    struct archive_reader *reader;
    struct trust *trust;
    notify_fn *notify;
    struct restoring restoring;
    struct xattr_warnings xattr_warnings;

    struct tree target;
    struct directory_index index;
    struct directories directories;
    struct file_writer *files;
    struct hard_links links;
    struct hash_table names; /* the path of each file and symlink so far */

    /* Of the current member. */
    const struct member *member;
    char path[PATH_SIZE]; /* below the target */
};

static void report(const struct extraction *extraction, const char *cause)
{
    extraction->notify(NOTICE_FAILURE, extraction->path, "%s", cause);
}

/*
 * Whether the member's file is created for its owner alone. If the member has an entry, that lasts
 * only until the entry's mode is set. It lasts for good if the member may have had an entry in a
 * catalog that is now lost, since that entry may have made it private.
 */
static bool is_private(const struct extraction *extraction)
{
    const struct member *const member = extraction->member;
    return member->entry || trust_may_be_in_backup(extraction->trust, member) ||
           (extraction->request->preserve && trust_so_far(extraction->trust) == TRUST_DAMAGED);
}

static bool is_the_archive(const struct extraction *extraction, const struct stat *status)
{
    return same_file(status, &extraction->trust->source->status);
}

/* Whether the member may replace something of another type, as a file may replace a directory. */
static bool changes_types(const struct extraction *extraction)
{
    return extraction->member->entry && extraction->request->preserve && !extraction->request->keep;
}

/* Makes a directory. `old` is what else has its name now, or NULL. */
static bool make_directory(struct extraction *extraction, const struct directory_visit *visit,
                           const struct stat *old)
{
    /* A directory that is only on a member's way replaces nothing: /home may be a symlink. */
    const bool may_replace = visit->is_restored && changes_types(extraction);
    if (old && (!may_replace || is_the_archive(extraction, old))) {
        errno = ENOTDIR;
        return false;
    }
    if (old && unlinkat(visit->parent, visit->name, 0) != 0)
        return false;
    const bool is_closed = extraction->member->entry ? !!visit->attributes : is_private(extraction);
    return mkdirat(visit->parent, visit->name, is_closed ? S_IRWXU : PERMISSION_BITS) == 0 ||
           errno == EEXIST;
}

/* The tree calls this for each directory on a member's way. */
static bool prepare_directory(void *context, int parent, const char *name, const char *path)
{
    struct extraction *const extraction = context;
    if (directories_was_visited(&extraction->directories, path))
        return true;
    /* The second thread may still be writing an earlier file of this name, which must be seen. */
    if (hash_table_find(&extraction->names, path, strlen(path)))
        file_writer_wait(extraction->files);

    struct described_directory described;
    if (!directory_index_find(&extraction->index, path, &described, &(struct error){0}))
        return false;
    struct directory_visit visit = {
        .parent = parent,
        .name = name,
        .path = path,
        .attributes = described.attributes,
        .is_restored = described.is_selected && !extraction->request->keep,
        .may_unlock = *path ? is_private(extraction) : !!described.attributes,
    };
    struct stat old;
    const bool is_taken =
        (*path ? fstatat(parent, name, &old, AT_SYMLINK_NOFOLLOW) : fstat(parent, &old)) == 0;
    if (!is_taken && errno != ENOENT)
        return false;
    if (is_taken && S_ISDIR(old.st_mode))
        visit.status = &old;
    else if (!make_directory(extraction, &visit, is_taken ? &old : NULL))
        return false;
    return directories_visit(&extraction->directories, &visit);
}

struct extraction *extraction_begin(const struct unpack_request *request,
                                    struct selection *selection, struct archive_reader *reader,
                                    struct trust *trust, const struct job *job, struct error *error)
{
    struct extraction *const extraction = calloc(1, sizeof *extraction);
    bool is_new = false;
    if (!(extraction || fail_memory(error)) ||
        !target_open(&extraction->target, request->directory, &is_new, error)) {
        free(extraction);
        return NULL;
    }
    extraction->request = request;
    extraction->reader = reader;
    extraction->trust = trust;
    extraction->notify = job->notify;
    extraction->restoring = restoring_for(request->preserve);
    extraction->restoring.xattrs = request->xattrs ? &extraction->xattr_warnings : NULL;
    extraction->xattr_warnings.notify = job->notify;
    extraction->directories.restoring = extraction->restoring;
    extraction->directories.notify = job->notify;
    extraction->index.selection = selection;
    extraction->index.stripped = extraction->links.stripped = request->stripped;
    tree_share(&extraction->links.targets, &extraction->target);
    extraction->target.prepare = prepare_directory;
    extraction->target.context = extraction;
    extraction->files = file_writer_new(request, extraction->restoring, job);
    const struct directory_visit root = {
        .parent = extraction->target.root, .name = ".", .path = ""};
    if (extraction->files && (!is_new || directories_visit(&extraction->directories, &root)))
        return extraction;
    (void)fail_errno(error, request->directory);
    extraction_end(extraction);
    return NULL;
}

void extraction_end(struct extraction *extraction)
{
    if (!extraction)
        return;
    file_writer_free(extraction->files);
    extraction->target.prepare = NULL;
    directory_index_free(&extraction->index);
    directories_finish(&extraction->directories, &extraction->target);
    hard_links_free(&extraction->links);
    tree_close(&extraction->target);
    hash_table_free(&extraction->names);
    free(extraction);
}

/* Enters the first `size` bytes of the current path as a directory. Reports a failure, as -1. */
static int enter(struct extraction *extraction, size_t size)
{
    struct error error;
    const int directory = tree_enter(&extraction->target, extraction->path, size);
    if (directory < 0) {
        target_explain(&extraction->target, extraction->path, &error);
        extraction->notify(NOTICE_FAILURE, NULL, "%s", error.text);
    }
    return directory;
}

/* Whether a file or a link may go at the current path. If not, that has been reported. */
static bool find_place(struct extraction *extraction, struct place *place)
{
    place->path = extraction->path;
    const char *const name = path_last(place->path);
    place->directory = enter(extraction, name > place->path ? (size_t)(name - place->path) - 1 : 0);
    if (place->directory < 0)
        return false;
    place->is_taken = fstatat(place->directory, name, &place->old, AT_SYMLINK_NOFOLLOW) == 0;
    if (!place->is_taken && errno != ENOENT)
        report(extraction, strerror(errno));
    else if (place->is_taken && extraction->request->keep)
        extraction->notify(NOTICE_DETAIL, place->path, "exists; kept");
    else if (place->is_taken && S_ISDIR(place->old.st_mode) && !changes_types(extraction))
        report(extraction, DIRECTORY_IN_THE_WAY);
    else if (place->is_taken && is_the_archive(extraction, &place->old))
        report(extraction, "is the archive being read; not replaced");
    else
        return true;
    return false;
}

/*
 * To be called before a directory in the place is removed. Files that are queued for that directory
 * must be written first, or it would wrongly be found empty.
 */
static void forget_directory(struct extraction *extraction, const struct place *place)
{
    if (!place->is_taken || !S_ISDIR(place->old.st_mode))
        return;
    file_writer_wait(extraction->files);
    directories_may_go(&extraction->directories, place->path);
}

static bool extract_directory(struct extraction *extraction, struct error *error)
{
    const struct member *const member = extraction->member;
    const struct entry *const entry = member->entry;
    const char *const path = extraction->path;
    if (!archive_read(extraction->reader, SINK_NOWHERE, error))
        return false;
    if (member->sizes.plain > 0) {
        extraction->notify(NOTICE_FAILURE, member->name,
                           "has content, but the name of a directory; not extracted");
        return true;
    }
    if (!entry || entry->type == ENTRY_DIRECTORY)
        enter(extraction, strlen(path));
    return true;
}

static void extract_symlink(struct extraction *extraction)
{
    const struct entry *const entry = extraction->member->entry;
    const char *const name = path_last(extraction->path);
    struct place place;
    if (!find_place(extraction, &place))
        return;
    forget_directory(extraction, &place);
    if (!place_clear(&place, extraction->notify))
        return;
    if (place.is_taken ? !link_symbolic(entry->target, place.directory, name)
                       : symlinkat(entry->target, place.directory, name) != 0)
        report(extraction, strerror(errno));
    else if (!attributes_apply_to_symlink(&entry->attributes, extraction->restoring,
                                          place.directory, place.path))
        attributes_report(extraction->notify, NOTICE_FAILURE, extraction->path);
}

/* Sets `*is_made` if the member's file takes its name. */
static bool write_file(struct extraction *extraction, bool *is_made, struct error *error)
{
    const struct member *const member = extraction->member;
    struct place place;
    if (!find_place(extraction, &place))
        return archive_skip(extraction->reader, error);
    /*
     * An existing file is replaced only by a sound member. In an archive with no checksum, finding
     * that out takes a pass over the rest, so it is put off until the first name that is taken.
     */
    const bool needs_trust = place.is_taken && !member->entry;
    if (needs_trust && !trust_settle(extraction->trust, member, error))
        return false;
    if (needs_trust && trust_so_far(extraction->trust) != TRUST_SOUND) {
        if (!archive_skip(extraction->reader, error))
            return false;
        extraction->notify(NOTICE_OMISSION, place.path,
                           "exists, and is not replaced by what may be wrong");
        return true;
    }
    forget_directory(extraction, &place);
    const struct new_file file = {&place, is_private(extraction), member->entry};
    return file_writer_write(extraction->files, &file, extraction->reader, is_made, error);
}

static bool extract_file(struct extraction *extraction, struct error *error)
{
    const struct entry *const entry = extraction->member->entry;
    const char *const path = extraction->path;
    bool is_made = false;
    if (!write_file(extraction, &is_made, error))
        return false;
    if (!is_made || !entry)
        return true;
    if (!hard_links_note(&extraction->links, path, entry, error))
        return false;
    return entry->type != ENTRY_HARD_LINK ||
           (file_writer_finish(extraction->files, error) &&
            hard_links_join(&extraction->links, &extraction->target, path, entry,
                            extraction->notify, error));
}

/*
 * Makes the member the current one. If it has another catalog than the member before, that catalog
 * may give the same directories other attributes, so they are all visited again.
 */
static bool begin_member(struct extraction *extraction, const struct member *member,
                         struct error *error)
{
    const bool is_first = !extraction->member;
    bool has_changed = false;
    extraction->member = member;
    if (!directory_index_follow(&extraction->index, member, &has_changed, error))
        return false;
    if (!has_changed && !is_first)
        return true;
    directories_next_round(&extraction->directories);
    const int root = tree_enter(&extraction->target, "", 0);
    return prepare_directory(extraction, root, ".", "") ||
           fail_errno(error, extraction->request->directory);
}

bool extract_member(struct extraction *extraction, const struct member *member, struct error *error)
{
    const char *const name =
        path_stripped(member_title(member->name), extraction->request->stripped);
    if (!*name)
        return archive_skip(extraction->reader, error);
    char *const path = extraction->path;
    const bool escapes = path_confine(path, name);
    const bool is_repeated = hash_table_find(&extraction->names, path, strlen(path));
    if (!begin_member(extraction, member, error) ||
        (is_repeated && !file_writer_finish(extraction->files, error)))
        return false;
    if (escapes)
        extraction->notify(NOTICE_WARNING, name, "leads outside the directory; taken as %s",
                           SHOWN(*path ? path : "."));
    if (!*path || path_ends_in_slash(name))
        return extract_directory(extraction, error);

    if (is_repeated)
        extraction->notify(NOTICE_WARNING, path, "the name is repeated; the %s",
                           extraction->request->keep ? "earlier file is kept"
                                                     : "later member replaces the earlier");
    if (!hash_table_put(&extraction->names, path, strlen(path), 0))
        return fail_memory(error);
    if (!member->entry || member->entry->has_member)
        return extract_file(extraction, error);
    extract_symlink(extraction);
    return true;
}
