#include "job/unpack/file_writer.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/atomic_file.h"
#include "files/file_queue.h"
#include "files/sparse.h"

enum {
    QUEUED_MAX_SIZE = 256 * 1024,
    /* Fewer files do not repay starting a thread. */
    FILES_BEFORE_QUEUE = 32,
};

struct file_writer {
    const struct unpack_request *request;
    struct restoring restoring;
    const struct job *job;
    uint64_t new_files;
    struct file_queue *queue; /* or NULL */
    bool queue_has_failed;    /* it could not make a file, so it is given no more */

    /*
     * The current file's content is gathered for the queue or, if that will not do, written here.
     */
    const struct new_file *current;
    struct queued_file *queued; /* NULL unless the content is being gathered */
    struct atomic_file file;    /* its descriptor is -1 if it has not been made, or cannot be */
    struct sparse_writer sparse;
    struct output output;
};

bool place_clear(const struct place *place, notify_fn *notify)
{
    if (!place->is_taken || !S_ISDIR(place->old.st_mode) ||
        unlinkat(place->directory, path_last(place->path), AT_REMOVEDIR) == 0)
        return true;
    const bool is_full = errno == ENOTEMPTY || errno == EEXIST;
    notify(NOTICE_FAILURE, place->path, DIRECTORY_IN_THE_WAY "%s%s", is_full ? "" : ": ",
           is_full ? "" : strerror(errno));
    return false;
}

struct file_writer *file_writer_new(const struct unpack_request *request,
                                    struct restoring restoring, const struct job *job)
{
    struct file_writer *const writer = calloc(1, sizeof *writer);
    if (writer) {
        writer->request = request;
        writer->restoring = restoring;
        writer->job = job;
    }
    return writer;
}

/* Makes the current file in this thread, with whatever content has been gathered for the queue. */
static void open_file(struct file_writer *writer)
{
    const struct place *const place = writer->current->place;
    const struct file_ref model = {place->directory, path_last(place->path), &place->old};
    bool has_model = false;
    bool is_open = false;
    if (writer->current->is_private)
        is_open = atomic_file_create(&writer->file, place->directory, PRIVATE_MODE);
    else if (!place->is_taken || permissions_may_inherit(place->directory, &place->old, &has_model))
        is_open = atomic_file_open(&writer->file, place->directory, has_model ? &model : NULL);
    if (!is_open)
        writer->job->notify(NOTICE_FAILURE, place->path, "%s", strerror(errno));
    output_init(&writer->output, writer->file.fd, place->path);
    writer->sparse = (struct sparse_writer){.output = &writer->output};
    if (writer->queued && writer->queued->content.size > 0 && writer->file.fd >= 0)
        output_write(&writer->output, writer->queued->content.bytes, writer->queued->content.size);
    writer->queued = NULL;
}

static bool take_content(void *context, const struct iovec *spans, size_t count,
                         struct error *error)
{
    struct file_writer *const writer = context;
    for (; writer->queued && count > 0; spans++, count--) {
        struct buffer *const content = &writer->queued->content;
        if (content->size + spans->iov_len > QUEUED_MAX_SIZE ||
            !buffer_append(content, spans->iov_base, spans->iov_len)) {
            open_file(writer);
            break;
        }
    }
    return writer->queued || writer->file.fd < 0 ||
           sink_gather(writer->request->sparse ? sparse_sink(&writer->sparse)
                                               : output_sink(&writer->output),
                       spans, count, error);
}

static bool commit(struct file_writer *writer, bool *is_made, struct error *error)
{
    const struct place *const place = writer->current->place;
    const struct entry *const entry = writer->current->entry;
    notify_fn *const notify = writer->job->notify;
    if (writer->file.fd < 0)
        return true;
    const bool is_written = sparse_finish(&writer->sparse, error);
    if (is_written && entry &&
        !attributes_apply(&entry->attributes, writer->restoring, writer->file.fd, place->path))
        attributes_report(notify, NOTICE_FAILURE, place->path);
    if (!is_written || !place_clear(place, notify)) {
        atomic_file_discard(&writer->file);
        return is_written;
    }
    /*
     * If the name was free, a file that has taken it since has not been checked, so it must stay.
     */
    *is_made = atomic_file_commit(&writer->file, path_last(place->path),
                                  place->is_taken ? COMMIT_REPLACE : 0);
    if (!*is_made && !(writer->request->keep && errno == EEXIST))
        notify(NOTICE_FAILURE, place->path, "%s", strerror(errno));
    struct error failure;
    if (*is_made && !atomic_file_check_metadata(&writer->file, place->path, &failure))
        notify(NOTICE_FAILURE, NULL, "%s", failure.text);
    return true;
}

/* Writes, in this thread, a file that the queue could not make. If it fails again, it says why. */
static bool write_again(struct file_writer *writer, struct queued_file *queued, struct error *error)
{
    const struct place place = {.path = queued->path, .directory = queued->directory};
    const struct entry entry = {.attributes = queued->attributes};
    const struct new_file file = {&place, queued->mode == PRIVATE_MODE,
                                  queued->has_attributes ? &entry : NULL};
    writer->queue_has_failed = true;
    writer->current = &file;
    writer->queued = queued;
    open_file(writer);
    const bool ok = commit(writer, &(bool){false}, error);
    writer->current = NULL;
    close(queued->directory);
    return ok;
}

/*
 * Takes the finished files out of the queue, to make room in it. With `all`, it waits until the
 * queue is empty.
 */
static bool collect(struct file_writer *writer, bool all, struct error *error)
{
    for (struct queued_file *queued = NULL;
         writer->queue && (queued = file_queue_take(writer->queue, all));)
        if (!queued->is_made && !write_again(writer, queued, error))
            return false;
    return true;
}

static bool submit(struct file_writer *writer)
{
    const struct new_file *const file = writer->current;
    struct queued_file *const queued = writer->queued;
    queued->directory = fcntl(file->place->directory, F_DUPFD_CLOEXEC, 0);
    if (queued->directory < 0)
        return false;
    queued->mode = file->is_private ? PRIVATE_MODE : NEW_FILE_MODE;
    queued->has_attributes = file->entry;
    if (file->entry)
        queued->attributes = file->entry->attributes;
    queued->attributes.extended = NULL;
    path_put(queued->path, 0, file->place->path);
    file_queue_submit(writer->queue);
    return true;
}

bool file_writer_write(struct file_writer *writer, const struct new_file *file,
                       struct archive_reader *reader, bool *is_made, struct error *error)
{
    /* The second thread makes only plain files. */
    const bool has_xattrs =
        writer->request->xattrs && file->entry && file->entry->attributes.extended;
    const bool may_queue = !file->place->is_taken && !writer->request->sparse && !has_xattrs;
    if (!collect(writer, false, error))
        return false;
    if (may_queue && ++writer->new_files == FILES_BEFORE_QUEUE &&
        workers_count(writer->job->workers) > 1)
        writer->queue = file_queue_start(writer->restoring);
    writer->current = file;
    writer->file = (struct atomic_file){.fd = -1};
    writer->queued = may_queue && writer->queue && !writer->queue_has_failed
                         ? file_queue_next(writer->queue)
                         : NULL;
    if (!writer->queued)
        open_file(writer);
    if (!archive_read(reader, (struct sink){take_content, writer}, error)) {
        atomic_file_discard(&writer->file);
        return false;
    }
    *is_made = writer->queued && submit(writer);
    if (writer->queued && !*is_made)
        open_file(writer);
    return commit(writer, is_made, error);
}

void file_writer_wait(struct file_writer *writer)
{
    if (writer->queue)
        file_queue_wait(writer->queue);
}

bool file_writer_finish(struct file_writer *writer, struct error *error)
{
    return collect(writer, true, error);
}

void file_writer_free(struct file_writer *writer)
{
    for (struct error error; writer && !collect(writer, true, &error);)
        writer->job->notify(NOTICE_FAILURE, NULL, "%s", error.text);
    if (writer && writer->queue)
        file_queue_stop(writer->queue);
    free(writer);
}
