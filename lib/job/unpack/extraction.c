#include "job/unpack/extraction.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/links.h"
#include "files/permissions.h"
#include "files/target.h"
#include "job/unpack/directories.h"
#include "job/unpack/file_writer.h"
#include "job/unpack/hard_links.h"
#include "job/unpack/replacing.h"

struct extraction {
    const struct unpack_request *request;
    struct archive_reader *reader;
    const struct stat *archive;
    notify_fn *notify;
    struct restoring restoring;
    struct xattr_warnings xattr_warnings;

    struct tree target;
    struct directories directories;
    struct file_writer *files;
    struct hard_links links;

    /* From the path of each file so far to the start of the member that made it, plus 1; or 0. */
    struct hash_table names;
    uint64_t seen_until; /* a member that starts before this bit is being read a second time */

    /* Of the current member. */
    const struct member *member;
    enum assurance assurance;
    char path[PATH_SIZE]; /* below the target */
};

static void report(const struct extraction *extraction, const char *cause)
{
    extraction->notify(NOTICE_FAILURE, extraction->path, "%s", cause);
}

static enum permission permission(const struct extraction *extraction, bool name_is_taken)
{
    return member_permission(extraction->assurance, name_is_taken,
                             extraction->request->preserve ||
                                 archive_summary(extraction->reader).lost_catalog);
}

/* Whether an entry replaces something of another type, so that the tree becomes what it was. */
static bool changes_types(const struct extraction *extraction)
{
    return extraction->member->entry && extraction->request->preserve && !extraction->request->keep;
}

/*
 * The tree calls this for each directory on a member's way that is missing, or is something else.
 */
static bool make_directory(void *context, int parent, const char *name, const char *path)
{
    struct extraction *const extraction = context;
    const struct member *const member = extraction->member;
    /* An earlier member of this name comes first, even if its file is still being written. */
    if (hash_table_find(&extraction->names, path, strlen(path)))
        file_writer_wait(extraction->files);

    const bool is_member = member->entry && strcmp(path, extraction->path) == 0;
    const struct attributes *const attributes =
        is_member ? &member->entry->attributes
                  : directories_look_up(&extraction->directories, member, path);
    /* A directory that was not asked for must not cost the user a symlink, such as /home. */
    const bool is_asked_for = is_member || (attributes && extraction->request->member_count == 0);
    struct stat old;
    if (is_asked_for && changes_types(extraction) &&
        fstatat(parent, name, &old, AT_SYMLINK_NOFOLLOW) == 0 && !S_ISDIR(old.st_mode) &&
        !same_file(&old, extraction->archive) && unlinkat(parent, name, 0) != 0)
        return false;
    const bool is_private =
        member->entry ? attributes != NULL : permission(extraction, false) == MAY_WRITE_PRIVATELY;
    return mkdirat(parent, name, is_private ? S_IRWXU : PERMISSION_BITS) == 0 &&
           directories_note_made(&extraction->directories, path, attributes);
}

struct extraction *extraction_begin(const struct unpack_request *request,
                                    struct archive_reader *reader, const struct stat *archive,
                                    const struct job *job, struct error *error)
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
    extraction->archive = archive;
    extraction->notify = job->notify;
    extraction->restoring = restoring_for(request->preserve);
    extraction->restoring.xattrs = request->xattrs ? &extraction->xattr_warnings : NULL;
    extraction->xattr_warnings.notify = job->notify;
    extraction->directories.stripped = extraction->links.stripped = request->stripped;
    extraction->assurance = ASSURANCE_UNKNOWN;
    extraction->target.make = make_directory;
    extraction->target.context = extraction;
    extraction->files = file_writer_new(request, extraction->restoring, job);
    if (extraction->files && (!is_new || directories_note_made(&extraction->directories, "", NULL)))
        return extraction;
    (void)fail_memory(error);
    extraction_end(extraction);
    return NULL;
}

void extraction_end(struct extraction *extraction)
{
    if (!extraction)
        return;
    file_writer_free(extraction->files);
    extraction->target.make = NULL;
    directories_finish(&extraction->directories, &extraction->target, extraction->restoring,
                       extraction->notify);
    tree_close(&extraction->target);
    hard_links_free(&extraction->links);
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
    } else if (permission(extraction, false) == MAY_WRITE_PRIVATELY) {
        directories_unlock(&extraction->directories, extraction->target.current_path, directory);
    }
    return directory;
}

/* Whether a file or a link may go at the current path. If not, that has been reported. */
static bool find_place(struct extraction *extraction, bool keeps, struct place *place)
{
    place->path = extraction->path;
    const char *const name = path_last(place->path);
    place->directory = enter(extraction, name > place->path ? (size_t)(name - place->path) - 1 : 0);
    if (place->directory < 0)
        return false;
    place->is_taken = fstatat(place->directory, name, &place->old, AT_SYMLINK_NOFOLLOW) == 0;
    if (!place->is_taken && errno != ENOENT)
        report(extraction, strerror(errno));
    else if (place->is_taken && keeps)
        extraction->notify(NOTICE_DETAIL, place->path, "exists; kept");
    else if (place->is_taken && S_ISDIR(place->old.st_mode) && !changes_types(extraction))
        report(extraction, DIRECTORY_IN_THE_WAY);
    else if (place->is_taken && same_file(&place->old, extraction->archive))
        report(extraction, "is the archive being read; not replaced");
    else
        return true;
    return false;
}

/* Follows find_place, and comes before a directory in that place is removed. */
static void forget_directory(struct extraction *extraction, const struct place *place)
{
    if (!place->is_taken || !S_ISDIR(place->old.st_mode))
        return;
    file_writer_wait(extraction->files);
    directories_may_go(&extraction->directories, place->path);
}

static bool extract_directory(struct extraction *extraction, bool escapes, struct error *error)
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
    /* Only "./" speaks for the target directory itself. */
    if (entry && (entry->type != ENTRY_DIRECTORY || (!*path && escapes)))
        return true;
    const int directory = enter(extraction, strlen(path));
    return directory < 0 || !entry ||
           directories_restore(&extraction->directories, path, directory, &entry->attributes,
                               extraction->restoring, extraction->request->keep) ||
           fail_memory(error);
}

static void extract_symlink(struct extraction *extraction)
{
    const struct entry *const entry = extraction->member->entry;
    const char *const name = path_last(extraction->path);
    struct place place;
    if (!find_place(extraction, extraction->request->keep, &place))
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
static bool write_file(struct extraction *extraction, bool keeps, bool *is_made,
                       struct error *error)
{
    const struct member *const member = extraction->member;
    struct place place;
    if (!find_place(extraction, keeps, &place))
        return archive_skip(extraction->reader, error);
    if (place.is_taken && !member->entry) {
        if (!archive_verify(extraction->reader, &extraction->assurance, error))
            return false;
        if (extraction->assurance == ASSURED_BY_ENTRY)
            return true; /* a catalog has turned up, and the member will come again */
    }
    const enum permission permitted = permission(extraction, place.is_taken);
    if (permitted == MAY_NOT_WRITE) {
        if (!archive_skip(extraction->reader, error))
            return false;
        extraction->notify(NOTICE_OMISSION, place.path,
                           "exists, and is not replaced by what may be wrong");
        return true;
    }
    forget_directory(extraction, &place);
    const struct new_file file = {&place, permitted == MAY_WRITE_PRIVATELY, member->entry};
    return file_writer_write(extraction->files, &file, extraction->reader, is_made, error);
}

static bool extract_file(struct extraction *extraction, const uint64_t *maker, struct error *error)
{
    const struct member *const member = extraction->member;
    const char *const path = extraction->path;
    const bool keeps = extraction->request->keep;
    /* When a catalog turns up after its members, their files are written again, even with -k. */
    const bool is_own = maker && *maker == member->start + 1;
    if (maker && member->start >= extraction->seen_until)
        extraction->notify(NOTICE_WARNING, path, "the name is repeated; the %s",
                           keeps ? "earlier file is kept" : "later member replaces the earlier");
    extraction->seen_until = MAX(extraction->seen_until, member->start + 1);

    bool is_made = false;
    if (!write_file(extraction, keeps && !is_own, &is_made, error))
        return false;
    if ((is_made || !maker) &&
        !hash_table_put(&extraction->names, path, strlen(path), is_made ? member->start + 1 : 0))
        return fail_memory(error);
    if (!is_made || !member->entry)
        return true;
    if (!hard_links_note(&extraction->links, path, member->entry, error))
        return false;
    return member->entry->type != ENTRY_HARD_LINK ||
           (file_writer_finish(extraction->files, error) &&
            hard_links_join(&extraction->links, &extraction->target, path, member->entry,
                            extraction->notify, error));
}

/* Learns what vouches for the member, as far as that is known without further work. */
static bool begin_member(struct extraction *extraction, const struct member *member,
                         struct error *error)
{
    const bool is_first = !extraction->member;
    extraction->member = member;
    extraction->assurance = archive_assurance(extraction->reader);
    /* If only some members are asked for, "./" is not among them, but is their parent. */
    const struct attributes *const root =
        is_first && extraction->request->member_count > 0
            ? directories_look_up(&extraction->directories, member, "")
            : NULL;
    return !root ||
           directories_restore(&extraction->directories, "", extraction->target.root, root,
                               extraction->restoring, true) ||
           fail_memory(error);
}

bool extract_member(struct extraction *extraction, const struct member *member, struct error *error)
{
    const char *const name =
        path_stripped(member_title(member->name), extraction->request->stripped);
    if (!*name)
        return archive_skip(extraction->reader, error);
    char *const path = extraction->path;
    const bool escapes = path_confine(path, name);
    const uint64_t *const maker = hash_table_find(&extraction->names, path, strlen(path));
    if (!begin_member(extraction, member, error) ||
        (maker && !file_writer_finish(extraction->files, error)))
        return false;
    if (escapes)
        extraction->notify(NOTICE_WARNING, name, "leads outside the directory; taken as %s",
                           SHOWN(*path ? path : "."));

    if (!*path || path_ends_in_slash(name))
        return extract_directory(extraction, escapes, error);
    if (!member->entry || member->entry->has_member)
        return extract_file(extraction, maker, error);
    extract_symlink(extraction);
    return true;
}
