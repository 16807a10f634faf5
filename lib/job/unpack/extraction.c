#include "job/unpack/extraction.h"

#include <fcntl.h>
#include <stdlib.h>

#include "files/target.h"
#include "job/unpack/file_writer.h"
#include "job/unpack/hard_links.h"

bool extraction_begin(struct extraction *extraction, const struct unpack_request *request,
                      struct archive_reader *reader, const struct source *archive,
                      const struct job *job, struct error *error)
{
    memset(extraction, 0, offsetof(struct extraction, target));
    extraction->reader = reader;
    extraction->archive = archive;
    extraction->notify = job->notify;
    extraction->workers = job->workers;
    extraction->keep = request->keep;
    extraction->salvages = request->style.salvages;
    extraction->restoring = restoring_for(request->preserve);
    extraction->backups.tree = &extraction->target;
    bool is_new = false;
    if (!target_open(&extraction->target, request->directory, &is_new, error))
        return false;
    extraction->target.make = placement_make_directory;
    extraction->target.context = extraction;
    if (!is_new || directories_plan(&extraction->directories, "", DIRECTORY_MADE,
                                    (struct attributes){0}, error))
        return true;
    extraction_end(extraction, false);
    return false;
}

void extraction_doubt(struct extraction *extraction)
{
    extraction->is_doubtful = true;
}

static bool has_lost_catalog(const struct extraction *extraction)
{
    return extraction->is_doubtful && archive_summary(extraction->reader).lost_catalog;
}

void extraction_end(struct extraction *extraction, bool is_complete)
{
    for (struct error error; !files_collect(extraction, true, &error);)
        extraction->notify(NOTICE_FAILURE, NULL, "%s", error.text);
    if (extraction->queue)
        file_queue_stop(extraction->queue);
    if (extraction->is_doubtful && extraction->backups.count > 0) {
        backups_restore_all(&extraction->backups);
        extraction->notify(NOTICE_OMISSION, NULL, "files that had been replaced are put back");
    }
    backups_clear(&extraction->backups);
    extraction->target.make = NULL;
    directories_finish(&extraction->directories, &extraction->target, extraction->restoring,
                       is_complete && !extraction->is_doubtful, extraction->notify);
    tree_close(&extraction->target);
    hash_table_free(&extraction->files);
    hash_table_free(&extraction->stand_ins);
    temp_buffer_free(&extraction->stand_in_paths);
}

static bool extract_directory(struct extraction *extraction, const struct member *member,
                              struct error *error)
{
    if (!archive_read(extraction->reader, SINK_NOWHERE, error))
        return false;
    if (member->sizes.plain > 0)
        extraction->notify(NOTICE_FAILURE, member->name,
                           "has content, but the name of a directory; not extracted");
    else if (!member->entry)
        placement_enter(extraction);
    return true;
}

/*
 * With no checksum to go by, an existing file is given up only if a catalog may yet bring it back.
 */
static bool may_replace(struct extraction *extraction, const struct member *member,
                        const struct place *place, bool is_own)
{
    /* What this run made may be wrong itself, and must not come back in place of something else. */
    const bool may_undo =
        member->may_return && !(extraction->is_doubtful && extraction->archive->seekable) &&
        (is_own ||
         backups_keep(&extraction->backups, extraction->path, place->directory, &place->old));
    if (member->entry || may_undo || !extraction->is_doubtful)
        return true;
    extraction->notify(NOTICE_OMISSION, extraction->path,
                       "exists, and is not replaced by what may be wrong");
    return false;
}

static bool extract_file(struct extraction *extraction, const struct member *member,
                         struct error *error)
{
    const char *const path = extraction->path;
    const uint64_t *const earlier = hash_table_find(&extraction->files, path, strlen(path));
    const bool is_repeated = earlier;
    const bool is_own = earlier && *earlier;
    if (is_repeated)
        extraction->notify(NOTICE_WARNING, path, "the name is repeated; the %s",
                           extraction->keep ? "earlier file is kept"
                                            : "later member replaces the earlier");
    struct place place;
    if (!is_repeated && !hash_table_put(&extraction->files, path, strlen(path), 0))
        return fail_memory(error);
    const bool has_place = placement_find(extraction, &place);
    if (has_place && place.is_taken && !member->entry &&
        !archive_verify(extraction->reader, true, error)) {
        if (!error->is_damage || !extraction->salvages)
            return false;
        extraction_doubt(extraction);
    }
    return has_place && (!place.is_taken || may_replace(extraction, member, &place, is_own))
               ? file_write(extraction, member, &place, error)
               : archive_skip(extraction->reader, error);
}

static bool extract_late_file(struct extraction *extraction, const struct member *member,
                              struct error *error)
{
    if (!archive_read(extraction->reader, SINK_NOWHERE, error)) {
        withdraw_late_file(extraction, member);
        return false;
    }
    if (member->entry || !extraction->is_doubtful)
        restore_late_file(extraction, member);
    return true;
}

static void prepare(struct extraction *extraction, const struct member *member)
{
    if (extraction->had_late && !member->is_late && !extraction->is_doubtful)
        backups_clear(&extraction->backups);
    extraction->had_late = member->is_late;
    if (member->is_late && member->entry)
        extraction->is_doubtful = false;
    extraction->is_private = member->entry || (member->may_return && extraction->restoring.exact) ||
                             has_lost_catalog(extraction);
}

bool extract_member(struct extraction *extraction, const struct member *member, struct error *error)
{
    const struct entry *const entry = member->entry;
    const char *const name = member_title(member->name);
    char *const path = extraction->path;
    prepare(extraction, member);
    const bool escapes = path_confine(path, name);
    if (!files_collect(extraction,
                       member->is_late || hash_table_find(&extraction->files, path, strlen(path)),
                       error))
        return false;
    if (escapes && (!member->is_late || (entry && !entry->has_member)))
        extraction->notify(NOTICE_WARNING, name, "leads outside the directory; taken as %s",
                           SHOWN(*path ? path : "."));

    if (!*path || path_ends_in_slash(name)) {
        /* Only "./" speaks for the target directory itself. */
        const bool is_described = entry && entry->type == ENTRY_DIRECTORY && (*path || !escapes);
        return extract_directory(extraction, member, error) &&
               (!is_described || restore_directory(extraction, entry, error));
    }
    if (entry && !entry->has_member) {
        restore_symlink(extraction, entry);
        return true;
    }
    return (member->is_late ? extract_late_file(extraction, member, error)
                            : extract_file(extraction, member, error)) &&
           (!entry || entry->type != ENTRY_HARD_LINK ||
            (files_collect(extraction, true, error) &&
             restore_hard_link(extraction, member, error)));
}
