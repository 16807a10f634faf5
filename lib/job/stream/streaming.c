#include "job/stream/streaming.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/descriptor.h"
#include "files/atomic_file.h"
#include "files/walk.h"
#include "io/input.h"
#include "job/stream/result_file.h"
#include "stream/link.h"
#include "stream/recognition.h"
#include "view/listing.h"

struct streamer {
    const struct stream_request *request;
    const struct job *job;
    struct walk walk;

    /* Of the current file. */
    const char *path;
    int directory; /* if a walk found the file, the directory that holds it; otherwise AT_FDCWD */
    struct source source;
    struct stream_summary summary;
    char result[PATH_SIZE]; /* the path of what is made of the file */
};

static bool ends_in(const char *path, const char *suffix)
{
    const size_t size = strlen(path_last(path));
    return size > strlen(suffix) && strcmp(path_last(path) + size - strlen(suffix), suffix) == 0;
}

/* The suffix that marks the path as packed, or NULL. As in gzip, .huf counts even with -S. */
static const char *suffix_of(const struct stream_request *request, const char *path)
{
    return ends_in(path, request->suffix) ? request->suffix
           : ends_in(path, STREAM_SUFFIX) ? STREAM_SUFFIX
                                          : NULL;
}

static bool name_result(struct streamer *streamer)
{
    const struct stream_request *const request = streamer->request;
    const char *const suffix = suffix_of(request, streamer->path);
    const size_t size = strlen(streamer->path);
    if (request->output)
        return path_put(streamer->result, 0, request->output);
    if (!path_put(streamer->result, 0, streamer->path))
        return false;
    if (request->action == STREAM_PACK)
        return path_put(streamer->result, size, request->suffix);
    return !suffix || path_put(streamer->result, size - strlen(suffix), "");
}

static struct member_sizes sizes_of(const struct streamer *streamer)
{
    return (struct member_sizes){streamer->summary.plain, 8 * streamer->summary.packed};
}

static void report_sizes(const struct streamer *streamer)
{
    char widths[NUMERIC_MAX_WIDTH * sizeof ", 255"];
    char *end = widths;
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width++)
        if (streamer->summary.findings.has_width[width])
            end = decimal_write(stpcpy(end, end > widths ? ", " : ""), width);
    *end = '\0';
    listing_notify(streamer->job->notify, streamer->source.name, sizes_of(streamer));
    if (*widths)
        streamer->job->notify(NOTICE_DETAIL, streamer->source.name, "width%s %s",
                              strchr(widths, ',') ? "s" : "", widths);
    char description[DESCRIPTION_SIZE];
    findings_describe(&streamer->summary.findings, description);
    if (*description)
        streamer->job->notify(NOTICE_DETAIL, streamer->source.name, "%s", description);
}

/* Converts the input to an output that is open already, or to nothing. */
static bool filter(struct streamer *streamer, struct output *output, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    struct source *const source = &streamer->source;
    if (output && !request->force && request->action == STREAM_PACK && isatty(output->fd))
        return fail(error, output->name, "will not write packed data to a terminal without -f");
    if (output && source->seekable && descriptor_is(output->fd, &source->status))
        return fail(error, source->name, "is both the input and the output");
    if (!convert_source(request, streamer->job, source, output, &streamer->summary, error))
        return false;
    if (request->action == STREAM_LIST)
        listing_write(streamer->job->output,
                      path_is_standard(streamer->path) ? "" : streamer->result, sizes_of(streamer),
                      NULL, NULL);
    return !output || !request->synchronous || descriptor_sync(output->fd) ||
           fail_errno(error, output->name);
}

/* For an -o that names a device, a FIFO or a descriptor: it is written to, not replaced. */
static bool write_through(struct streamer *streamer, struct error *error)
{
    const char *const path = streamer->result;
    if (streamer->request->remove)
        return fail(error, path, "is not a regular file, so --rm could lose the only copy");
    const int number = path_descriptor(path);
    struct output output;
    output_init(&output,
                number >= 0 ? descriptor_inherited(number) : descriptor_open(path, O_WRONLY), path);
    if (output.fd < 0)
        return fail_errno(error, path);
    if (filter(streamer, &output, error))
        return output_close(&output, error);
    close(output.fd);
    return false;
}

/* Without -c or -o, the input must be a regular file whose name suits the action. */
static bool check_input(const struct streamer *streamer, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    const char *const path = streamer->path;
    const char *const suffix = suffix_of(request, path);
    if (!S_ISREG(streamer->source.status.st_mode))
        return fail(error, path, "is not a regular file; skipped, though -c reads it");
    if (request->action == STREAM_PACK && suffix && !request->force)
        return fail(error, path, "already ends in %s; skipped", SHOWN(suffix));
    return request->action == STREAM_PACK || suffix ||
           fail(error, path, "does not end in %s; skipped, though -c reads it",
                SHOWN(request->suffix));
}

static bool make_file(struct streamer *streamer, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    const char *const result = streamer->result;
    const bool was_found = streamer->directory != AT_FDCWD;
    if (request->output && path_descriptor(result) >= 0)
        return write_through(streamer, error);
    struct stat status = {.st_mode = S_IFREG};
    if (request->output && stat(result, &status) != 0 && !is_absence(errno))
        return fail_errno(error, result);
    if (!S_ISREG(status.st_mode))
        return write_through(streamer, error);
    if (!request->output && !check_input(streamer, error))
        return false;
    const int directory = was_found ? streamer->directory : atomic_file_directory(result);
    const bool ok = directory < 0 ? fail_errno(error, result)
                                  : result_file_write(request, streamer->job, &streamer->source,
                                                      directory, result, &streamer->summary, error);
    descriptor_discard(was_found ? -1 : directory);
    return ok &&
           result_file_settle_input(request, streamer->job, &streamer->source, streamer->directory,
                                    was_found ? path_last(streamer->path) : streamer->path, error);
}

static bool take_file(struct streamer *streamer, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    const char *const path = streamer->path;
    const bool writes = request->action <= STREAM_UNPACK;
    const bool is_in_place =
        writes && !request->output && !request->to_standard_output && !path_is_standard(path);
    const bool was_found = streamer->directory != AT_FDCWD;
    if (!name_result(streamer))
        return fail_errno(error, path);
    const int fd = was_found ? descriptor_open_at(streamer->directory, path_last(path),
                                                  O_RDONLY | O_NOFOLLOW | O_NONBLOCK)
                             : input_open(path, is_in_place ? O_NONBLOCK : 0, error);
    if (fd < 0)
        return fail_errno(error, path);
    struct source *const source = &streamer->source;
    if (!input_adopt_source(source, fd, path, conversion_history(request, streamer->job), error))
        return false;
    bool ok = false;
    if (S_ISDIR(source->status.st_mode))
        error_set(error, source->name, "is a directory; skipped, though -r takes the files in it");
    else if (was_found && !S_ISREG(source->status.st_mode))
        error_set(error, source->name, "is no longer a regular file; skipped");
    else if (!request->force && request->action != STREAM_PACK && isatty(fd))
        error_set(error, source->name, "will not read packed data from a terminal without -f");
    else if (is_in_place || request->output)
        ok = make_file(streamer, error);
    else
        ok = filter(streamer, writes ? streamer->job->output : NULL, error);
    if (ok)
        report_sizes(streamer);
    input_close_source(source);
    return ok;
}

/*
 * Converts one file. A failure that concerns only this file is reported here, so that the run can
 * go on. False if standard output has failed.
 */
static bool take(struct streamer *streamer, int directory, const char *path, struct error *error)
{
    streamer->directory = directory;
    streamer->path = path;
    const bool ok = take_file(streamer, error);
    if (!output_flush(streamer->job->output, error))
        return false;
    if (!ok)
        streamer->job->notify(NOTICE_FAILURE, NULL, "%s", error->text);
    return true;
}

static bool wants_all(void *context, const char *path)
{
    (void)context, (void)path;
    return true;
}

/* With -r, packing takes the names that lack the suffix, and other actions those that have it. */
static bool is_due(const struct stream_request *request, const char *path)
{
    const bool is_packed = suffix_of(request, path);
    return request->action == STREAM_PACK ? !is_packed : is_packed;
}

static enum visit take_found(void *context, const char *path, enum file_kind kind,
                             struct error *error)
{
    struct streamer *const streamer = context;
    notify_fn *const notify = streamer->job->notify;
    if (kind == KIND_OUT_OF_REACH) {
        notify(NOTICE_FAILURE, path, "%s", strerror(errno));
        return VISIT_DONE;
    }
    if (!is_due(streamer->request, path))
        return VISIT_DONE;
    if (kind == KIND_SYMLINK || kind == KIND_SPECIAL) {
        notify(NOTICE_WARNING, path, "%s skipped",
               kind == KIND_SYMLINK ? "symlink" : "special file");
    } else if (kind == KIND_REGULAR) {
        const int directory =
            tree_enter_parent(&streamer->walk.tree, path + streamer->walk.root_size);
        if (directory < 0)
            notify(NOTICE_FAILURE, path, "%s", strerror(errno));
        else if (!take(streamer, directory, path, error))
            return VISIT_FAILED;
    }
    return VISIT_DONE;
}

/*
 * Whether the job makes no file of its own from a stream, and this regular file holds one. For
 * -dcf, any content will do.
 */
static bool can_read_without_suffix(const struct streamer *streamer, const char *path)
{
    const struct stream_request *const request = streamer->request;
    if (request->action == STREAM_PACK ||
        (request->action == STREAM_UNPACK && !request->to_standard_output))
        return false;
    if (request->action == STREAM_UNPACK && request->force)
        return true;
    struct source source;
    struct error error;
    bool is_ours = false;
    bool ok = input_open_source(&source, path, O_NONBLOCK, 0, &error);
    if (ok) {
        ok = stream_recognise(&source, LINK_USUAL_MAX_SIZE, &is_ours, &error);
        input_close_source(&source);
    }
    if (!ok)
        streamer->job->notify(NOTICE_WARNING, NULL, "%s; skipped", error.text);
    return is_ours;
}

/*
 * With -r, an operand is treated as if a walk had found it, so that `-r *` does what `-r .` does.
 * But `huff -rt name` must not succeed without having tested anything. So a symlink fails the run,
 * and a stream is read even if its name lacks the suffix.
 */
static bool take_operand(struct streamer *streamer, const char *path, struct error *error)
{
    const struct stream_request *const request = streamer->request;
    notify_fn *const notify = streamer->job->notify;
    if (!request->recursive || path_is_standard(path))
        return take(streamer, AT_FDCWD, path, error);
    struct stat status;
    char *const root = streamer->walk.path;
    if (lstat(path, &status) != 0 || !path_put(root, 0, path) ||
        !path_put(root, path_trimmed_size(path), "/"))
        notify(NOTICE_FAILURE, path, "%s", strerror(errno));
    else if (S_ISDIR(status.st_mode))
        return walk_tree(&streamer->walk, error);
    else if (S_ISLNK(status.st_mode))
        notify(NOTICE_FAILURE, path, "symlink skipped, since -r takes none");
    else if (S_ISREG(status.st_mode) &&
             (is_due(request, path) || can_read_without_suffix(streamer, path)))
        return take(streamer, AT_FDCWD, path, error);
    else if (is_due(request, path))
        notify(NOTICE_WARNING, path, "special file skipped");
    return true;
}

bool stream_files(const struct stream_request *request, const struct job *job, struct error *error)
{
    struct streamer streamer = {
        .request = request,
        .job = job,
        .walk = {.wants = wants_all, .visit = take_found, .context = &streamer}};
    if (job->progress)
        progress_expect(job->progress, input_total_size(request->paths, request->path_count));
    for (size_t i = 0; i < request->path_count; i++)
        if (!take_operand(&streamer, request->paths[i], error))
            return false;
    return true;
}
