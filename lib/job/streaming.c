#include "job/streaming.h"

#include <fcntl.h>
#include <unistd.h>

#include "archive/format/numeric.h"
#include "archive/read/reader.h"
#include "archive/stream/stream.h"
#include "base/decimal.h"
#include "base/descriptor.h"
#include "base/path.h"
#include "files/atomic_file.h"
#include "files/snapshot.h"
#include "io/input.h"
#include "view/listing.h"

#define SUFFIX ".huf"

struct streamer {
    const struct stream_request *request;
    const struct job *job;

    /* Of the current file. */
    const char *path;
    struct source source;
    struct stream_summary summary;
    struct sink sink; /* for what is unpacked */
    char result[PATH_SIZE];
    struct output output;
};

static bool has_suffix(const char *path)
{
    const size_t size = strlen(path_last(path));
    return size > strlen(SUFFIX) && strcmp(path_last(path) + size - strlen(SUFFIX), SUFFIX) == 0;
}

static bool name_result(struct streamer *streamer)
{
    const size_t size = strlen(streamer->path);
    return path_put(streamer->result, 0, streamer->path) &&
           (streamer->request->action == STREAM_PACK
                ? path_put(streamer->result, size, SUFFIX)
                : !has_suffix(streamer->path) ||
                      path_put(streamer->result, size - strlen(SUFFIX), ""));
}

static bool count_and_send(void *context, const struct iovec *parts, size_t count,
                           struct error *error)
{
    struct streamer *const streamer = context;
    for (size_t i = 0; i < count; i++)
        streamer->summary.plain += parts[i].iov_len;
    return sink_gather(streamer->sink, parts, count, error);
}

static bool unpack(struct streamer *streamer, enum stream_rule rule, struct error *error)
{
    const struct job *const job = streamer->job;
    const struct sink sink = {count_and_send, streamer};
    const struct reading_style style = {
        .grouping = GROUP_NAMELESS, .streams = rule, .pieces = sink};
    struct archive_reader *const reader =
        archive_open(&streamer->source, style, job->workers, job->notify, error);
    bool ok = reader;
    for (const struct member *member = NULL;
         ok && (ok = archive_next(reader, &member, error)) && member;)
        ok = archive_read(reader, sink, error);
    streamer->summary.packed = ok ? archive_summary(reader).size : 0;
    archive_close(reader);
    return ok;
}

static bool convert(struct streamer *streamer, struct sink sink, enum stream_rule rule,
                    struct error *error)
{
    streamer->summary = (struct stream_summary){0};
    streamer->sink = sink;
    job_watch(streamer->job, &streamer->source);
    return streamer->request->action == STREAM_PACK
               ? stream_write(&streamer->source, streamer->request->style, streamer->job->workers,
                              sink, &streamer->summary, error)
               : unpack(streamer, rule, error);
}

static struct member_sizes sizes_of(const struct streamer *streamer)
{
    return (struct member_sizes){streamer->summary.plain, 8 * streamer->summary.packed};
}

static void report_sizes(const struct streamer *streamer)
{
    char widths[NUMERIC_MAX_WIDTH * sizeof ", 32"];
    char *end = widths;
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width++)
        if (streamer->summary.widths >> (width - 1) & 1)
            end = decimal_write(stpcpy(end, end > widths ? ", " : ""), width);
    *end = '\0';
    listing_notify(streamer->job->notify, streamer->source.name, sizes_of(streamer));
    if (*widths)
        streamer->job->notify(NOTICE_DETAIL, streamer->source.name, "width%s %s",
                              strchr(widths, ',') ? "s" : "", widths);
}

static bool filter(struct streamer *streamer, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    const struct source *const source = &streamer->source;
    struct output *const output = streamer->job->output;
    const bool packs = request->action == STREAM_PACK;
    const bool writes = packs || request->action == STREAM_UNPACK;
    if (!request->force && packs && output->interactive)
        return fail(error, output->name, "will not write packed data to a terminal without -f");
    if (!request->force && !packs && isatty(source->fd))
        return fail(error, source->name, "will not read packed data from a terminal without -f");
    if (writes && source->seekable && descriptor_is(output->fd, &source->status))
        return fail(error, source->name, "is both the input and the output");

    const bool takes_any = writes && request->force && request->to_standard_output;
    if (!convert(streamer, writes ? output_sink(output) : SINK_NOWHERE,
                 takes_any ? STREAMS_HELD_BACK : STREAMS_ONLY, error))
        return false;
    if (request->action == STREAM_LIST)
        listing_write(output, path_is_standard(streamer->path) ? "" : streamer->result,
                      sizes_of(streamer), NULL, NULL);
    return true;
}

/* The permission bits were copied at the start; writing would have cleared the rest. */
static void finish_metadata(int fd, const struct stat *input)
{
    struct stat status;
    if (input->st_mode & (S_ISUID | S_ISGID | S_ISVTX) && fstat(fd, &status) == 0)
        fchmod(fd, permissions_for((input->st_mode & ~PERMISSION_BITS) |
                                       (status.st_mode & PERMISSION_BITS),
                                   input->st_uid, input->st_gid, &status));
    futimens(fd, (struct timespec[]){input->st_atim, input->st_mtim});
}

static bool write_result(struct streamer *streamer, int directory, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    const struct source *const source = &streamer->source;
    const char *const name = path_last(streamer->result);
    const bool exists = fstatat(directory, name, &(struct stat){0}, AT_SYMLINK_NOFOLLOW) == 0;
    if (exists && !request->force)
        return fail(error, streamer->result, "exists; -f replaces it");
    struct atomic_file file;
    if ((!exists && errno != ENOENT) ||
        !atomic_file_open(&file, directory, &(struct file_ref){source->fd, NULL, &source->status}))
        return fail_errno(error, streamer->result);

    output_init(&streamer->output, file.fd, streamer->result);
    if (!convert(streamer, output_sink(&streamer->output), STREAMS_ONLY, error) ||
        !output_flush(&streamer->output, error)) {
        atomic_file_discard(&file);
        return false;
    }
    finish_metadata(file.fd, &source->status);
    const unsigned flags = (request->force ? COMMIT_REPLACE : 0U) | (exists ? COMMIT_SYNC : 0U) |
                           (request->remove ? COMMIT_SYNC | COMMIT_SYNC_NAME : 0U);
    return atomic_file_commit(&file, name, flags) || fail_errno(error, streamer->result);
}

static bool settle_input(const struct streamer *streamer, struct error *error)
{
    const struct snapshot before = snapshot_begin(&streamer->source.status);
    struct stat now;
    if (!streamer->request->remove) {
        if (fstat(streamer->source.fd, &now) == 0 && !snapshot_is_current(&before, &now))
            streamer->job->notify(NOTICE_WARNING, streamer->path, "changed while it was read");
        return true;
    }
    if (lstat(streamer->path, &now) != 0)
        return fail_errno(error, streamer->path);
    if (S_ISLNK(now.st_mode))
        return fail(error, streamer->path, "is a symlink; not removed");
    if (!snapshot_is_current(&before, &now))
        return fail(error, streamer->path, "changed while it was read; not removed");
    return unlink(streamer->path) == 0 || fail_errno(error, streamer->path);
}

static bool convert_file(struct streamer *streamer, struct error *error)
{
    const bool packs = streamer->request->action == STREAM_PACK;
    if (!S_ISREG(streamer->source.status.st_mode))
        return fail(error, streamer->path, "is not a regular file; skipped, though -c reads it");
    if (packs && has_suffix(streamer->path) && !streamer->request->force)
        return fail(error, streamer->path, "already ends in " SUFFIX "; skipped");
    if (!packs && !has_suffix(streamer->path))
        return fail(error, streamer->path,
                    "does not end in " SUFFIX "; skipped, though -c reads it");
    const int directory = atomic_file_directory(streamer->result);
    const bool ok = directory < 0 ? fail_errno(error, streamer->result)
                                  : write_result(streamer, directory, error);
    descriptor_discard(directory);
    return ok && settle_input(streamer, error);
}

static bool take_file(struct streamer *streamer, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    const bool makes_file = request->action <= STREAM_UNPACK && !request->to_standard_output &&
                            !path_is_standard(streamer->path);
    if (!name_result(streamer))
        return fail_errno(error, streamer->path);
    if (!input_open_source(&streamer->source, streamer->path, makes_file ? O_NONBLOCK : 0,
                           workers_history(streamer->job->workers), error))
        return false;
    const bool ok = S_ISDIR(streamer->source.status.st_mode)
                        ? fail(error, streamer->source.name, "is a directory; skipped")
                    : makes_file ? convert_file(streamer, error)
                                 : filter(streamer, error);
    if (ok)
        report_sizes(streamer);
    input_close_source(&streamer->source);
    return ok;
}

bool stream_files(const struct stream_request *request, const struct job *job, struct error *error)
{
    struct streamer streamer;
    streamer.request = request;
    streamer.job = job;
    if (job->progress)
        progress_expect(job->progress, input_total_size(request->paths, request->path_count));
    for (size_t i = 0; i < request->path_count; i++) {
        streamer.path = request->paths[i];
        const bool ok = take_file(&streamer, error);
        if (!output_flush(job->output, error))
            return false;
        if (!ok)
            job->notify(NOTICE_FAILURE, NULL, "%s", error->text);
    }
    return true;
}
