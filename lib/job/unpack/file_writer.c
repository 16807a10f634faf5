#include "job/unpack/file_writer.h"

#include <fcntl.h>

#include "base/descriptor.h"
#include "files/atomic_file.h"

enum {
    QUEUED_MAX_SIZE = 256 * 1024,
    /* Fewer files do not repay starting a thread. */
    FILES_BEFORE_QUEUE = 32,
};

struct writing {
    struct extraction *extraction;
    const struct place *place;
    bool is_private;
    struct queued_file *queued; /* holds the content, until that proves too large */
    struct atomic_file file;    /* after that; with no descriptor if it could not be made */
};

static void open_file(struct writing *writing)
{
    struct extraction *const extraction = writing->extraction;
    const struct place *const place = writing->place;
    const struct file_ref model = {place->directory, place->name, &place->old};
    if (writing->is_private
            ? !atomic_file_create(&writing->file, place->directory, PRIVATE_MODE)
            : !atomic_file_open(&writing->file, place->directory,
                                place->is_taken && S_ISREG(place->old.st_mode) ? &model : NULL))
        placement_report(extraction, strerror(errno));
    output_init(&extraction->file, writing->file.fd, extraction->path);
    if (writing->queued && writing->queued->content.size > 0 && writing->file.fd >= 0)
        output_write(&extraction->file, writing->queued->content.bytes,
                     writing->queued->content.size);
    writing->queued = NULL;
}

static bool take_content(void *context, const struct iovec *pieces, size_t count,
                         struct error *error)
{
    struct writing *const writing = context;
    for (; writing->queued && count > 0; pieces++, count--) {
        struct buffer *const content = &writing->queued->content;
        if (content->size + pieces->iov_len > QUEUED_MAX_SIZE ||
            !buffer_append(content, pieces->iov_base, pieces->iov_len)) {
            open_file(writing);
            break;
        }
    }
    return writing->queued || writing->file.fd < 0 ||
           sink_gather(output_sink(&writing->extraction->file), pieces, count, error);
}

static bool note(struct extraction *extraction, const char *path, uint64_t signature,
                 struct error *error)
{
    return hash_table_put(&extraction->files, path, strlen(path), signature) || fail_memory(error);
}

/* `attributes` may be NULL. */
static bool commit(struct writing *writing, const struct attributes *attributes, uint32_t crc,
                   struct error *error)
{
    struct extraction *const extraction = writing->extraction;
    const struct place *const place = writing->place;
    if (writing->file.fd < 0)
        return true;
    if (!output_flush(&extraction->file, error)) {
        atomic_file_discard(&writing->file);
        return false;
    }
    if (attributes && !attributes_apply(attributes, extraction->restoring, writing->file.fd))
        extraction->notify(NOTICE_FAILURE, extraction->path, NOT_RESTORED ": %s", strerror(errno));
    if (!atomic_file_commit(&writing->file, place->name, extraction->keep ? 0 : COMMIT_REPLACE)) {
        if (!extraction->keep || errno != EEXIST)
            placement_report(extraction, strerror(errno));
        return true;
    }
    struct stat status;
    return fstatat(place->directory, place->name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
           note(extraction, extraction->path,
                placement_signature(file_identity(&status), extraction->file.sent, crc), error);
}

static bool submit(struct writing *writing, const struct member *member)
{
    struct queued_file *const queued = writing->queued;
    queued->directory = fcntl(writing->place->directory, F_DUPFD_CLOEXEC, 0);
    if (queued->directory < 0)
        return false;
    queued->mode = writing->is_private ? PRIVATE_MODE : NEW_FILE_MODE;
    queued->has_attributes = member->entry;
    if (member->entry)
        queued->attributes = member->entry->attributes;
    queued->crc = member->crc;
    path_put(queued->path, 0, writing->extraction->path);
    file_queue_submit(writing->extraction->queue);
    return true;
}

bool file_write(struct extraction *extraction, const struct member *member,
                const struct place *place, struct error *error)
{
    if (!place->is_taken && ++extraction->new_files == FILES_BEFORE_QUEUE &&
        workers_count(extraction->workers) > 1)
        extraction->queue = file_queue_start(extraction->restoring);
    struct writing writing = {extraction, place, extraction->is_private, .file.fd = -1};
    if (extraction->queue && !extraction->queue_has_failed && !place->is_taken)
        writing.queued = file_queue_next(extraction->queue);
    else
        open_file(&writing);
    if (!archive_read(extraction->reader, (struct sink){take_content, &writing}, error)) {
        atomic_file_discard(&writing.file);
        return false;
    }
    if (writing.queued && submit(&writing, member))
        return true;
    if (writing.queued)
        open_file(&writing);
    return commit(&writing, member->entry ? &member->entry->attributes : NULL, member->crc, error);
}

/* The usual way either succeeds after all, or tells why not. */
static bool write_again(struct extraction *extraction, struct queued_file *queued,
                        struct error *error)
{
    char current[PATH_SIZE];
    struct place place;
    struct writing writing = {extraction, &place, queued->mode == PRIVATE_MODE, queued,
                              .file.fd = -1};
    extraction->queue_has_failed = true;
    path_put(current, 0, extraction->path);
    path_put(extraction->path, 0, queued->path);
    if (placement_find(extraction, &place))
        open_file(&writing);
    const bool ok =
        commit(&writing, queued->has_attributes ? &queued->attributes : NULL, queued->crc, error);
    path_put(extraction->path, 0, current);
    return ok;
}

bool files_collect(struct extraction *extraction, bool all, struct error *error)
{
    for (struct queued_file *queued = NULL;
         extraction->queue && (queued = file_queue_take(extraction->queue, all));)
        if (queued->is_made
                ? !note(extraction, queued->path,
                        placement_signature(queued->identity, queued->content.size, queued->crc),
                        error)
                : !write_again(extraction, queued, error))
            return false;
    return true;
}
