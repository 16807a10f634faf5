#include "job/stream/conversion.h"

#include "archive/read/reader.h"
#include "files/sparse.h"
#include "stream/reader.h"
#include "stream/recognition.h"

struct delivery {
    struct output *output; /* or NULL */
    struct sink sink;      /* into that */
    bool is_prompt; /* nothing is to wait in the output's buffer for input that may be slow */
    uint64_t size;
};

static bool deliver(void *context, const struct iovec *parts, size_t count, struct error *error)
{
    struct delivery *const delivery = context;
    for (size_t i = 0; i < count; i++)
        delivery->size += parts[i].iov_len;
    return !delivery->output || (sink_gather(delivery->sink, parts, count, error) &&
                                 (!delivery->is_prompt || output_flush(delivery->output, error)));
}

/* As with gzip, -dcf gives the content of whatever it is given. */
static bool takes_anything(const struct stream_request *request)
{
    return request->action == STREAM_UNPACK && request->force && !request->output;
}

size_t conversion_history(const struct stream_request *request, const struct job *job)
{
    return workers_history(job->workers) + (takes_anything(request) ? LINK_USUAL_MAX_SIZE : 0);
}

static bool unpack_archives(const struct job *job, struct source *source, struct sink sink,
                            uint64_t *packed_size, struct error *error)
{
    const struct reading_style style = {.joins_nameless = true, .is_huff = true};
    struct archive_reader *const reader =
        archive_open(source, style, &(struct input_map){0}, job->workers, job->notify, error);
    bool ok = reader;
    for (const struct member *member = NULL;
         ok && (ok = archive_next(reader, &member, error)) && member;)
        ok = archive_read(reader, sink, error);
    *packed_size = ok ? archive_summary(reader).size : 0;
    archive_close(reader);
    return ok;
}

static bool unpack(const struct stream_request *request, const struct job *job,
                   struct source *source, bool takes_any, struct sink sink, uint64_t *packed_size,
                   struct error *error)
{
    struct excerpt excerpt = {.range = request->range, .sink = sink};
    if (!takes_any)
        return stream_require(source, error) &&
               stream_read(source, job->workers, &excerpt, packed_size, error);
    bool is_ours = false;
    return stream_recognise(source, LINK_USUAL_MAX_SIZE, &is_ours, error) &&
           (is_ours ? unpack_archives(job, source, excerpt_sink(&excerpt), packed_size, error)
                    : source_copy(source, request->range.end, excerpt_sink(&excerpt), error));
}

bool convert_source(const struct stream_request *request, const struct job *job,
                    struct source *source, struct output *output, struct stream_summary *summary,
                    struct error *error)
{
    struct sparse_writer sparse = {0};
    struct delivery delivery = {output, output ? output_sink(output) : SINK_NOWHERE,
                                !source->seekable, 0};
    const struct sink sink = {deliver, &delivery};
    job_watch(job, source);
    *summary = (struct stream_summary){0};
    if (request->action == STREAM_PACK)
        return stream_write(source, request->style, job->workers, sink, summary, error) &&
               output_flush(output, error);

    if (output && request->sparse && !sparse_start(&sparse, output, error))
        return false;
    if (sparse.output)
        delivery.sink = sparse_sink(&sparse);
    const bool ok = unpack(request, job, source, takes_anything(request) && output == job->output,
                           sink, &summary->packed, error);
    summary->plain = delivery.size;
    /* Even after a failure, since another file's data may follow. */
    if (sparse.output && !sparse_finish(&sparse, ok ? error : &(struct error){0}))
        return false;
    return ok && (!output || output_flush(output, error));
}
