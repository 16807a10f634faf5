#include "job/extraction.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "files/atomic_file.h"

bool extraction_begin(struct extraction *extraction, struct archive_reader *reader,
                      const struct stat *archive, notify_fn *notify, const char *directory,
                      bool keep, struct error *error)
{
    extraction->reader = reader;
    extraction->keep = keep;
    extraction->archive = archive;
    extraction->notify = notify;
    extraction->names = (struct name_set){0};
    return target_open(&extraction->target, directory, error);
}

void extraction_end(struct extraction *extraction)
{
    tree_close(&extraction->target);
    name_set_free(&extraction->names);
}

static void report(const struct extraction *extraction, const char *cause)
{
    extraction->notify(NOTICE_FAILURE, extraction->path, "%s", cause);
}

/* Reports a failure, and returns -1 for it. */
static int enter(struct extraction *extraction, size_t path_size)
{
    struct error error;
    const int directory = tree_enter(&extraction->target, extraction->path, path_size);
    if (directory < 0) {
        target_explain(&extraction->target, extraction->path, &error);
        extraction->notify(NOTICE_FAILURE, NULL, "%s", error.text);
    }
    return directory;
}

static bool extract_directory(struct extraction *extraction, const struct member *member,
                              struct error *error)
{
    if (!archive_skip(extraction->reader, error))
        return false;
    if (member->sizes.plain > 0)
        extraction->notify(NOTICE_FAILURE, member->name,
                           "has content, but the name of a directory; not extracted");
    else
        enter(extraction, strlen(extraction->path));
    return true;
}

/* `old` is what stands under the name, or NULL. */
static bool write_file(struct extraction *extraction, int directory, const struct stat *old,
                       struct error *error)
{
    if (old && !archive_verify(extraction->reader, error))
        return false;
    struct atomic_file file;
    const struct file_ref model = {directory, path_last(extraction->path), old};
    if (!atomic_file_open(&file, directory, old && S_ISREG(old->st_mode) ? &model : NULL)) {
        report(extraction, strerror(errno));
        return archive_skip(extraction->reader, error);
    }
    output_init(&extraction->file, file.fd, extraction->path);
    if (!archive_read(extraction->reader, output_sink(&extraction->file), error) ||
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
        return archive_skip(extraction->reader, error);

    struct stat old;
    if (fstatat(directory, leaf, &old, AT_SYMLINK_NOFOLLOW) != 0) {
        if (errno == ENOENT)
            return write_file(extraction, directory, NULL, error);
        report(extraction, strerror(errno));
    } else if (extraction->keep) {
        extraction->notify(NOTICE_DETAIL, extraction->path, "exists; kept");
    } else if (S_ISDIR(old.st_mode)) {
        report(extraction, "a directory is in the way");
    } else if (same_file(&old, extraction->archive)) {
        report(extraction, "is the archive being read; not replaced");
    } else {
        return write_file(extraction, directory, &old, error);
    }
    return archive_skip(extraction->reader, error);
}

bool extract_member(struct extraction *extraction, const struct member *member, struct error *error)
{
    notify_fn *const notify = extraction->notify;
    const char *const name = member_title(member->name);
    char *const path = extraction->path;
    if (path_confine(path, name))
        notify(NOTICE_WARNING, name, "leads outside the directory; taken as %s",
               SHOWN(*path ? path : "."));
    if (!*path || path_ends_in_slash(name))
        return extract_directory(extraction, member, error);

    struct clash clash;
    if (!name_set_claim(&extraction->names, path, path, &clash, error))
        return false;
    if (clash.kind == CLASH_SAME_NAME)
        notify(NOTICE_WARNING, path, "the name is repeated; the %s",
               extraction->keep ? "earlier file is kept" : "later member replaces the earlier");
    return extract_file(extraction, error);
}
