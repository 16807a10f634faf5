#include "job/extraction.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "files/atomic_file.h"

bool extraction_begin(struct extraction *extraction, struct archive_reader *reader,
                      const char *directory, bool keep, struct error *error)
{
    extraction->reader = reader;
    extraction->keep = keep;
    extraction->verified = !reader->source->seekable;
    extraction->names = (struct name_set){0};
    return target_open(&extraction->target, directory, error);
}

void extraction_end(struct extraction *extraction)
{
    target_close(&extraction->target);
    name_set_free(&extraction->names);
}

/* Only decoding tells where a trailer really is, so this reads everything, with its own reader. */
static bool verify_ahead(struct extraction *extraction, struct error *error)
{
    if (extraction->verified)
        return true;
    const struct archive_reader *const reader = extraction->reader;
    struct source source = *reader->source;
    bool has_trailer = false;
    if (!trailer_search(&source, &has_trailer, error))
        return false;
    extraction->verified = true;
    if (!has_trailer)
        return true;

    struct archive_reader *const scout = archive_reader_new();
    if (!scout)
        return fail_memory(error);
    bool ok =
        archive_open(scout, &source, reader->style, reader->decoder.workers, notify_nobody, error);
    while (ok && archive_has_member(scout))
        ok = archive_read_name(scout, error) && archive_read_content(scout, SINK_NOWHERE, error);
    free(scout);
    return ok;
}

static bool pass_over(const struct extraction *extraction, struct error *error)
{
    return archive_read_content(extraction->reader, SINK_NOWHERE, error);
}

static void report(const struct extraction *extraction, const char *cause)
{
    extraction->reader->notify(NOTICE_FAILURE, extraction->path, "%s", cause);
}

/* Reports a failure, and returns -1 for it. */
static int enter(struct extraction *extraction, size_t path_size)
{
    struct error error;
    const int directory = target_enter(&extraction->target, extraction->path, path_size, &error);
    if (directory < 0)
        extraction->reader->notify(NOTICE_FAILURE, NULL, "%s", error.text);
    return directory;
}

static bool extract_directory(struct extraction *extraction, struct error *error)
{
    const struct archive_reader *const reader = extraction->reader;
    if (!pass_over(extraction, error))
        return false;
    if (reader->member.sizes.plain > 0)
        reader->notify(NOTICE_FAILURE, reader->member.name,
                       "has content, but the name of a directory; not extracted");
    else
        enter(extraction, strlen(extraction->path));
    return true;
}

/* `old` is what stands under the name, or NULL. */
static bool write_file(struct extraction *extraction, int directory, const struct stat *old,
                       struct error *error)
{
    if (old && !verify_ahead(extraction, error))
        return false;
    struct atomic_file file;
    const struct file_ref model = {directory, path_last(extraction->path), old};
    if (!atomic_file_open(&file, directory, old && S_ISREG(old->st_mode) ? &model : NULL)) {
        report(extraction, strerror(errno));
        return pass_over(extraction, error);
    }
    output_init(&extraction->file, file.fd, extraction->path);
    if (!archive_read_content(extraction->reader, output_sink(&extraction->file), error) ||
        !output_flush(&extraction->file, error)) {
        atomic_file_discard(&file);
        return false;
    }
    if (!atomic_file_commit(&file, path_last(extraction->path),
                            extraction->keep ? 0 : COMMIT_REPLACE) &&
        !(extraction->keep && errno == EEXIST))
        report(extraction, strerror(errno));
    return true;
}

static bool extract_file(struct extraction *extraction, struct error *error)
{
    const char *const leaf = path_last(extraction->path);
    const size_t leaf_at = (size_t)(leaf - extraction->path);
    const int directory = enter(extraction, leaf_at > 0 ? leaf_at - 1 : 0);
    if (directory < 0)
        return pass_over(extraction, error);

    struct stat old;
    if (fstatat(directory, leaf, &old, AT_SYMLINK_NOFOLLOW) != 0) {
        if (errno == ENOENT)
            return write_file(extraction, directory, NULL, error);
        report(extraction, strerror(errno));
    } else if (extraction->keep) {
        extraction->reader->notify(NOTICE_DETAIL, extraction->path, "exists; kept");
    } else if (S_ISDIR(old.st_mode)) {
        report(extraction, "a directory is in the way");
    } else if (same_file(&old, &extraction->reader->source->status)) {
        report(extraction, "is the archive being read; not replaced");
    } else {
        return write_file(extraction, directory, &old, error);
    }
    return pass_over(extraction, error);
}

bool extract_member(struct extraction *extraction, struct error *error)
{
    notify_fn *const notify = extraction->reader->notify;
    const char *const name = member_title(extraction->reader->member.name);
    char *const path = extraction->path;
    if (path_confine(path, name))
        notify(NOTICE_WARNING, name, "leads outside the directory; taken as %s",
               SHOWN(*path ? path : "."));
    if (!*path || path_ends_in_slash(name))
        return extract_directory(extraction, error);

    struct clash clash;
    if (!name_set_claim(&extraction->names, path, path, &clash, error))
        return false;
    if (clash.kind == CLASH_SAME_NAME)
        notify(NOTICE_WARNING, path, "the name is repeated; the %s",
               extraction->keep ? "earlier file is kept" : "later member replaces the earlier");
    return extract_file(extraction, error);
}
