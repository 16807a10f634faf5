#include "job/counting.h"

#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/spool.h"
#include "huffman/entropy.h"
#include "io/input.h"
#include "table/writer.h"
#include "view/chart.h"

struct counter {
    const struct count_request *request;
    const struct job *job;
    struct spool spool;
    struct terminal terminal;
    bool standard_is_left; /* standard input was counted, and stands where it stood */

    /* Of the current file. */
    const char *path; /* where its bytes can be read again */
    uint64_t counts[SYMBOL_COUNT];
    struct annotations annotations;
};

static enum file_outcome count_and_spool(struct counter *counter, struct source *source,
                                         struct error *error)
{
    struct output copy;
    output_init(&copy, spool_begin(&counter->spool, error), counter->spool.copy);
    enum file_outcome outcome = FILE_FATAL;
    if (copy.fd >= 0) {
        if (histogram_add_source(counter->counts, source, counter->job->workers, output_sink(&copy),
                                 error)) {
            outcome = output_close(&copy, error) ? FILE_TAKEN : FILE_FATAL;
        } else {
            outcome = copy.failure ? FILE_FATAL : FILE_UNREADABLE;
            close(copy.fd);
        }
        spool_end(&counter->spool, outcome == FILE_TAKEN);
    }
    if (outcome == FILE_FATAL && counter->spool.private)
        error_append(error, TMPDIR_ADVICE);
    counter->path = counter->spool.copy;
    return outcome;
}

static enum file_outcome count_in_place(struct counter *counter, const struct listed_file *file,
                                        struct source *source, struct error *error)
{
    struct annotations *const annotations = &counter->annotations;
    annotations->is_seen = counter->request->track && source->seekable;
    annotations->seen = snapshot_begin(&source->status);
    if (counter->request->track && file->walk) {
        annotations->root_size = file->walk->root_size;
        annotations->root_identity = file->walk->tree.identity;
    }
    return histogram_add_source(
               counter->counts, source, counter->job->workers,
               annotations->is_seen ? snapshot_sink(&annotations->seen) : SINK_NOWHERE, error)
               ? FILE_TAKEN
               : FILE_UNREADABLE;
}

static enum file_outcome count_source(struct counter *counter, const struct listed_file *file,
                                      struct source *source, struct error *error)
{
    if (file->walk && !S_ISREG(source->status.st_mode)) {
        error_set(error, source->name, "file changed: it is no longer a regular file");
        return FILE_GONE;
    }
    if (S_ISDIR(source->status.st_mode)) {
        error_set(error, source->name, "is a directory");
        error->advice = "-r takes the files in it";
        return FILE_UNREADABLE;
    }
    job_watch(counter->job, source);
    if (source->fd == STDIN_FILENO && source->seekable && counter->request->reread &&
        !counter->standard_is_left) {
        counter->standard_is_left = source->stays_put = true;
        return count_in_place(counter, file, source, error);
    }
    /* Standard input, by whatever name, is another file to the next process in the pipeline. */
    const bool needs_copy =
        !source->seekable || source->fd == STDIN_FILENO ||
        (!file->walk && !counter->request->reread && descriptor_is(STDIN_FILENO, &source->status));
    source->stays_put = counter->standard_is_left;
    return counter->spool.directory && needs_copy ? count_and_spool(counter, source, error)
                                                  : count_in_place(counter, file, source, error);
}

static enum file_outcome count_content(struct counter *counter, const struct listed_file *file,
                                       struct error *error)
{
    const int fd = file->walk
                       ? tree_open_file(&file->walk->tree, file->path + file->walk->root_size)
                       : input_open(file->path, 0, error);
    if (fd < 0 && file->walk) {
        const bool gone = found_file_is_gone();
        (void)fail_errno(error, file->path);
        return gone ? FILE_GONE : FILE_UNREADABLE;
    }
    struct source source;
    if (fd < 0 ||
        !input_adopt_source(&source, fd, file->path, workers_history(counter->job->workers), error))
        return FILE_UNREADABLE;
    const enum file_outcome outcome = count_source(counter, file, &source, error);
    input_close_source(&source);
    return outcome;
}

static bool write_table(struct counter *counter, const struct listed_file *file,
                        struct error *error)
{
    const struct count_request *const request = counter->request;
    struct output *const output = counter->job->output;
    if (!request->content_only)
        member_count_frame(counter->counts, file->name);
    if (request->track && file->line && path_put(counter->annotations.list, 0, file->line->list))
        counter->annotations.list_line = file->line->number;
    table_write_heading(output, counter->path,
                        request->content_only ? table_default_name(counter->path) : file->name);
    annotations_write(output, &counter->annotations);
    if (request->chart)
        chart_write(output, counter->counts, counter->terminal);
    else
        table_write_counts(output, counter->counts);
    return output_check(output, error);
}

static enum file_outcome count_file(void *context, const struct listed_file *file,
                                    struct error *error)
{
    struct counter *const counter = context;
    /* A directory needs a member only if no other name implies it. */
    if (file->kind == KIND_DIRECTORY || (file->kind != KIND_REGULAR && !*file->name))
        return FILE_TAKEN;
    counter->path = file->path;
    memset(counter->counts, 0, sizeof counter->counts);
    annotations_clear(&counter->annotations);
    if (file->kind == KIND_REGULAR) {
        const enum file_outcome outcome = count_content(counter, file, error);
        if (outcome != FILE_TAKEN)
            return outcome;
    } else if (counter->request->track && file->walk) {
        counter->annotations.root_size = file->walk->root_size;
        counter->annotations.root_identity = file->walk->tree.identity;
    }
    counter->job->notify(NOTICE_DETAIL, path_title(file->path), "%" PRIu64 " bytes",
                         counts_total(counter->counts));
    return write_table(counter, file, error) ? FILE_TAKEN : FILE_FATAL;
}

bool count_inputs(const struct count_request *request, const struct job *job, struct error *error)
{
    struct counter counter = {
        .request = request,
        .job = job,
        .spool = {.directory = request->spool, .private = request->private_spool},
    };
    if (request->chart) {
        counter.terminal = terminal_describe();
    } else {
        /* At once, so that if this process is killed, its reader still misses the #end. */
        table_write_opener(job->output, TABLE_OF_COUNTS);
        if (!output_flush(job->output, error))
            return false;
    }
    bool omitted = false;
    if (!file_list_visit(&request->files, count_file, &counter, job, &omitted, error))
        return false;
    if (!request->chart)
        table_write_end(job->output, omitted);
    return true;
}
