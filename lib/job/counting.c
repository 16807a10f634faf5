#include "job/counting.h"

#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "codec/histogram.h"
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
};

static bool count_and_spool(struct counter *counter, struct source *source, uint64_t *counts,
                            struct error *error)
{
    const int fd = spool_begin(&counter->spool, error);
    if (fd < 0)
        return false;
    struct output copy;
    output_init(&copy, fd, counter->spool.copy);
    bool ok =
        histogram_add_source(counts, source, counter->job->workers, output_sink(&copy), error);
    if (ok)
        ok = output_close(&copy, error);
    else
        close(fd);
    spool_end(&counter->spool, ok);
    return ok;
}

/* Standard input, by whatever name, is another file to the next process in the pipeline. */
static bool needs_copy(const struct listed_file *input, const struct source *source)
{
    return !source->seekable ||
           (input->origin == FILE_NAMED && descriptor_is(STDIN_FILENO, &source->status));
}

/* Sets `*path` to where the same bytes can be read again. */
static bool count_content(struct counter *counter, const struct listed_file *input,
                          uint64_t *counts, const char **path, struct error *error)
{
    const bool found = input->origin == FILE_FOUND;
    struct source source;
    if (!input_open_source(&source, input->path, found ? O_NOFOLLOW | O_NONBLOCK : 0,
                           workers_history(counter->job->workers), error))
        return false;
    job_watch(counter->job, &source);

    bool ok = false;
    if (S_ISDIR(source.status.st_mode)) {
        error_set(error, source.name, "is a directory; -r takes the files in it");
    } else if (found && !S_ISREG(source.status.st_mode)) {
        error_set(error, source.name, "file changed: it is no longer a regular file");
    } else if (counter->spool.directory && needs_copy(input, &source)) {
        ok = count_and_spool(counter, &source, counts, error);
        *path = counter->spool.copy;
    } else {
        ok = histogram_add_source(counts, &source, counter->job->workers, SINK_NOWHERE, error);
    }
    input_close_source(&source);
    return ok;
}

static bool count_input(void *context, const struct listed_file *input, struct error *error)
{
    struct counter *const counter = context;
    uint64_t counts[SYMBOL_COUNT] = {0};
    const char *path = input->path;
    if (!member_check_name(input->name, path_title(path), error))
        return false;
    if (input->origin != FILE_EMPTY_DIRECTORY &&
        !count_content(counter, input, counts, &path, error))
        return false;
    counter->job->notify(NOTICE_DETAIL, path_title(input->path), "%" PRIu64 " bytes",
                         counts_total(counts));

    if (!counter->request->content_only) {
        histogram_add(counts, (const uint8_t *)input->name, strlen(input->name));
        counts[FILENAME_END] = counts[ONE_MORE_FILE] = counts[ARCHIVE_END] = 1;
    }
    table_write_heading(counter->job->output, path,
                        counter->request->content_only ? table_default_name(path) : input->name);
    if (counter->request->chart)
        chart_write(counter->job->output, counts, counter->terminal);
    else
        table_write_counts(counter->job->output, counts);
    return output_check(counter->job->output, error);
}

bool count_inputs(const struct count_request *request, const struct job *job, struct error *error)
{
    struct output *const output = job->output;
    struct counter counter = {
        .request = request,
        .job = job,
        .spool = {.directory = request->spool, .private = request->private_spool},
    };
    if (request->chart) {
        counter.terminal = terminal_describe();
    } else {
        /* At once, so that if this process is killed, its reader still misses the #end. */
        table_write_opener(output, TABLE_OF_COUNTS);
        if (!output_flush(output, error))
            return false;
    }
    if (!file_list_visit(&request->files, count_input, &counter, job, error))
        return false;
    if (!request->chart)
        table_write_end(output);
    return true;
}
