#include "job/counting.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"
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
    /* Standard input was counted without moving its offset, and huff-pack will read it again. */
    bool standard_is_left;

    /* Of the current file. */
    const char *path; /* where its bytes can be read again */
    uint64_t counts[SYMBOL_COUNT];
    struct tally tally; /* in place of `counts`, for a unit that has names */
    uint64_t tallied_size;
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

static enum file_outcome count_in_place(struct counter *counter, struct source *source,
                                        struct error *error)
{
    struct annotations *const annotations = &counter->annotations;
    annotations->is_seen = counter->request->track && source->seekable;
    annotations->seen = snapshot_begin(&source->status);
    return histogram_add_source(
               counter->counts, source, counter->job->workers,
               annotations->is_seen ? snapshot_sink(&annotations->seen) : SINK_NOWHERE, error)
               ? FILE_TAKEN
               : FILE_UNREADABLE;
}

static enum file_outcome count_units(struct counter *counter, struct source *source,
                                     struct error *error)
{
    const struct count_request *const request = counter->request;
    struct tally *const tally = &counter->tally;
    tally_free(tally);
    bool ok = units_count(tally, request->unit, source, &counter->tallied_size, error);
    if (ok && !request->content_only) {
        uint32_t end = 0;
        ok = tally_include(tally, END_SYMBOL_NAME, &end, error);
        if (ok)
            tally->counts[end] = 1;
    }
    if (ok && tally_sort(tally, error))
        return FILE_TAKEN;
    if (error->is_out_of_memory)
        return FILE_FATAL;
    if (tally->alphabet.size == ALPHABET_MAX_SIZE)
        error_set(error, source->name, ALPHABET_TOO_LARGE);
    return FILE_UNREADABLE;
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
    if (counter->request->unit != UNIT_BYTE)
        return count_units(counter, source, error);
    if (counter->request->preserve) {
        counter->annotations.type = ENTRY_FILE;
        counter->annotations.attributes = attributes_of(&source->status);
    }
    if (source->fd == STDIN_FILENO && source->seekable && counter->request->reread &&
        !counter->standard_is_left) {
        counter->standard_is_left = true;
        source->stays_put = true;
        return count_in_place(counter, source, error);
    }
    /*
     * huff-pack will open the file by the path in its table. That fails for a pipe, which is used
     * up by then. It also fails for our standard input, even under a name like /dev/stdin, since
     * huff-pack has a standard input of its own.
     */
    const bool needs_copy =
        !source->seekable || source->fd == STDIN_FILENO ||
        (!file->walk && !counter->request->reread && descriptor_is(STDIN_FILENO, &source->status));
    source->stays_put = counter->standard_is_left;
    return counter->spool.directory && needs_copy ? count_and_spool(counter, source, error)
                                                  : count_in_place(counter, source, error);
}

static enum file_outcome count_content(struct counter *counter, const struct listed_file *file,
                                       struct error *error)
{
    const int fd = file->walk
                       ? tree_open_file(&file->walk->tree, file->path + file->walk->root_size)
                       : input_open(file->path, native_no_atime_flag(), error);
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

/* Notes the attributes of a directory or a symlink, which has no content to count. */
static enum file_outcome describe(struct annotations *annotations, const struct listed_file *file,
                                  struct error *error)
{
    const bool is_link = file->kind == KIND_SYMLINK;
    const int directory =
        file->walk ? tree_enter_parent(&file->walk->tree, file->path + file->walk->root_size)
                   : AT_FDCWD;
    const char *const name = !file->walk ? file->path : is_link ? path_last(file->path) : ".";
    struct stat status;
    const bool found =
        directory != -1 && fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
    const ssize_t size =
        found && is_link ? readlinkat(directory, name, annotations->target, NAME_MAX_SIZE + 1) : 0;
    if (!found || size < 0) {
        /* EINVAL means that the symlink has been replaced by something else. */
        const bool gone = file->walk && (errno == EINVAL || found_file_is_gone());
        (void)fail_errno(error, file->path);
        return gone ? FILE_GONE : FILE_UNREADABLE;
    }
    if (is_link && (size == 0 || size > NAME_MAX_SIZE)) {
        error_set(error, file->path, "the link's target is empty, or over %d bytes", NAME_MAX_SIZE);
        return FILE_UNREADABLE;
    }
    annotations->target[size] = '\0';
    annotations->type = is_link ? ENTRY_SYMLINK : ENTRY_DIRECTORY;
    annotations->attributes = attributes_of(&status);
    return FILE_TAKEN;
}

/*
 * Whether the file gets a member in the archive. A symlink never does. A directory does only if it
 * is empty, since extraction otherwise makes it for the files that lie in it.
 */
static bool has_member(const struct listed_file *file)
{
    return file->kind == KIND_REGULAR ||
           (*file->name && file->kind != KIND_DIRECTORY && file->kind != KIND_SYMLINK);
}

static bool write_rows(const struct counter *counter, struct error *error)
{
    struct output *const output = counter->job->output;
    const bool is_named = counter->request->unit != UNIT_BYTE;
    const struct alphabet *const alphabet = is_named ? &counter->tally.alphabet : NULL;
    const uint64_t *const counts = is_named ? counter->tally.counts : counter->counts;
    if (counter->request->chart)
        return chart_draw(output, alphabet, counts, counter->terminal, error);
    if (is_named)
        table_write_named_counts(output, alphabet, counts);
    else
        table_write_counts(output, counts);
    return true;
}

/*
 * Under xargs -P, several counters write to one pipe, which mixes up writes of over PIPE_BUF bytes.
 * So a write holds only whole tables, and no more of them than fit in that size. A larger table
 * starts a write of its own, so that if it is cut, the reader can tell by its size. The output's
 * latest text, from position `start` on, is one table or the lines that end the stream.
 */
static bool keep_writes_atomic(struct output *output, uint64_t start, struct error *error)
{
    const uint64_t size = output->sent + output->used - start;
    if (output->used > PIPE_BUF && !output_flush_before(output, start, error))
        return false;
    return size > PIPE_BUF ? output_flush(output, error) : output_check(output, error);
}

static bool write_table(struct counter *counter, const struct listed_file *file,
                        struct error *error)
{
    const struct count_request *const request = counter->request;
    struct output *const output = counter->job->output;
    const char *const name = *file->name || file->kind == KIND_REGULAR ? file->name : "./";
    const bool counts_name = !request->content_only && request->unit == UNIT_BYTE;
    if (counts_name && has_member(file))
        member_count_frame(counter->counts, name);
    if (request->track && file->line && path_put(counter->annotations.list, 0, file->line->list))
        counter->annotations.list_line = file->line->number;
    const uint64_t start = output->sent + output->used;
    table_write_heading(output, counter->path,
                        counts_name ? name : table_default_name(counter->path));
    annotations_write(output, &counter->annotations);
    if (!write_rows(counter, error))
        return false;
    if (request->owns_output)
        return output_check(output, error);
    return keep_writes_atomic(output, start, error);
}

static enum file_outcome count_file(void *context, const struct listed_file *file,
                                    struct error *error)
{
    struct counter *const counter = context;
    const bool preserve = counter->request->preserve;
    if (preserve ? file->kind == KIND_EMPTIED_DIRECTORY : !has_member(file))
        return FILE_TAKEN;
    /* A directory's table would count only its name. */
    const bool is_named = counter->request->unit != UNIT_BYTE;
    if (is_named && file->kind != KIND_REGULAR)
        return FILE_TAKEN;
    counter->path = file->path;
    memset(counter->counts, 0, sizeof counter->counts);
    annotations_clear(&counter->annotations);
    enum file_outcome outcome = FILE_TAKEN;
    if (file->kind == KIND_REGULAR)
        outcome = count_content(counter, file, error);
    else if (preserve)
        outcome = describe(&counter->annotations, file, error);
    if (outcome != FILE_TAKEN)
        return outcome;
    if (counter->request->track && file->walk && counter->path == file->path) {
        counter->annotations.root_size = file->walk->root_size;
        counter->annotations.root_identity = file->walk->tree.identity;
    }
    counter->job->notify(NOTICE_DETAIL, path_title(file->path), "%" PRIu64 " bytes",
                         is_named ? counter->tallied_size : counts_total(counter->counts));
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
        /*
         * The opener goes out at once. If this process is then killed, the next tool finds an
         * opener with no #end, and fails. Without an opener, it would notice nothing amiss.
         */
        table_write_opener(job->output, TABLE_OF_COUNTS, request->unit != UNIT_BYTE);
        if (!output_flush(job->output, error))
            return false;
    }
    bool omitted = false;
    const bool ok = file_list_visit(&request->files, count_file, &counter, job, &omitted, error);
    tally_free(&counter.tally);
    if (!ok || request->chart)
        return ok;
    const uint64_t start = job->output->sent + job->output->used;
    table_write_end(job->output, omitted);
    return request->owns_output || keep_writes_atomic(job->output, start, error);
}
