#include "job/stream/conversion.h"

#include "archive/read/reader.h"
#include "files/sparse.h"
#include "stream/reader.h"
#include "stream/recognition.h"

/* The last step for plain or packed data, on its way to the output. */
struct delivery {
    struct output *output;       /* NULL for a test or a listing */
    struct sparse_writer sparse; /* in use if it has an output */
    bool is_prompt;              /* the input may be slow, so no data is to wait for more of it */
};

/* Afterwards, all that has been delivered can be seen in the output. */
static bool flush(struct delivery *delivery, struct error *error)
{
    if (delivery->sparse.output)
        return sparse_finish(&delivery->sparse, error);
    return !delivery->output || output_flush(delivery->output, error);
}

static bool deliver(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    struct delivery *const delivery = context;
    const struct sink sink =
        delivery->sparse.output ? sparse_sink(&delivery->sparse) : output_sink(delivery->output);
    return sink_gather(sink, spans, count, error) &&
           (!delivery->is_prompt || flush(delivery, error));
}

/* As with gzip, -df to standard output takes any input: a stream, an archive, or plain data. */
static bool takes_anything(const struct stream_request *request)
{
    return request->action == STREAM_UNPACK && request->force && !request->output;
}

size_t conversion_history(const struct stream_request *request, const struct job *job)
{
    return workers_history(job->workers) + (takes_anything(request) ? LINK_USUAL_MAX_SIZE : 0);
}

/* Reading any archives for an excerpt, which stops once the excerpt is whole and verified. */
struct archive_excerpt {
    struct excerpt *excerpt;
    struct archive_reader *reader;
    uint64_t archives_before; /* how many had ended before the excerpt's latest byte */
    bool is_done;
};

/*
 * The bytes of a stream are verified before they come here. Those of any other archive are verified
 * only by its end, so reading must go on until then. Failing is how a sink stops the reader.
 */
static bool take_until_done(void *context, const struct iovec *spans, size_t count,
                            struct error *error)
{
    struct archive_excerpt *const taking = context;
    struct excerpt *const excerpt = taking->excerpt;
    const struct archive_summary summary = archive_summary(taking->reader);
    if (excerpt->offset < excerpt->range.end)
        taking->archives_before = summary.archives;
    if (!sink_gather(excerpt_sink(excerpt), spans, count, error))
        return false;
    taking->is_done = excerpt->offset >= excerpt->range.end &&
                      (summary.is_in_stream || summary.archives > taking->archives_before);
    return !taking->is_done || fail(error, NULL, "the range is complete");
}

static bool unpack_archives(const struct job *job, struct source *source, struct excerpt *excerpt,
                            uint64_t *packed_size, struct error *error)
{
    const struct reading_style style = {.joins_nameless = true, .is_huff = true};
    const struct input_map no_map = {0};
    struct archive_excerpt taking = {
        .excerpt = excerpt,
        .reader = archive_open(source, style, &no_map, job->workers, job->notify, error),
    };
    if (!taking.reader)
        return false;
    const struct member *member = NULL;
    bool ok = archive_next(taking.reader, &member, error);
    while (ok && member)
        ok = archive_read(taking.reader, (struct sink){take_until_done, &taking}, error) &&
             archive_next(taking.reader, &member, error);
    *packed_size = archive_summary(taking.reader).size;
    archive_close(taking.reader);
    return ok || taking.is_done;
}

static bool unpack_anything(const struct job *job, struct source *source, struct excerpt *excerpt,
                            uint64_t *packed_size, struct error *error)
{
    bool is_ours = false;
    if (!stream_recognise(source, LINK_USUAL_MAX_SIZE, &is_ours, error))
        return false;
    return is_ours ? unpack_archives(job, source, excerpt, packed_size, error)
                   : source_copy(source, excerpt->range.end, excerpt_sink(excerpt), error);
}

static bool unpack(const struct stream_request *request, const struct job *job,
                   struct source *source, bool takes_any, struct sink sink,
                   struct stream_summary *summary, struct error *error)
{
    /* A listing wants no byte, only their number, so it asks for a range beyond any end. */
    const bool lists = request->action == STREAM_LIST;
    const struct range range = lists ? range_of(UINT64_MAX, 0) : request->range;
    struct excerpt excerpt = {.range = range, .sink = sink};
    const bool ok = takes_any
                        ? unpack_anything(job, source, &excerpt, &summary->packed, error)
                        : stream_require(source, error) &&
                              stream_read(source, job->workers, &excerpt, &summary->packed, error);
    summary->plain =
        lists ? excerpt.offset : MIN(MAX(excerpt.offset, range.start), range.end) - range.start;
    if (!ok && error->is_damage)
        error_append(error, "; huff-unpack --keep-going recovers the rest");
    return ok;
}

bool convert_source(const struct stream_request *request, const struct job *job,
                    struct source *source, struct output *output, struct stream_summary *summary,
                    struct error *error)
{
    struct delivery delivery = {.output = output, .is_prompt = !source->seekable};
    const struct sink sink = output ? (struct sink){deliver, &delivery} : SINK_NOWHERE;
    job_watch(job, source);
    *summary = (struct stream_summary){0};
    if (request->action == STREAM_PACK)
        return stream_write(source, request->style, job->workers, sink, summary, error) &&
               flush(&delivery, error);

    if (output && request->sparse && !sparse_start(&delivery.sparse, output, error))
        return false;
    const bool takes_any = takes_anything(request) && output == job->output;
    if (unpack(request, job, source, takes_any, sink, summary, error))
        return flush(&delivery, error);
    /* The file must get its full size even now, since another input's data may follow. */
    if (delivery.sparse.output)
        sparse_finish(&delivery.sparse, &(struct error){0});
    return false;
}
