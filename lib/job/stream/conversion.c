#include "job/stream/conversion.h"

#include "archive/read/reader.h"
#include "stream/reader.h"
#include "stream/recognition.h"

struct delivery {
    struct output *output; /* or NULL */
    bool is_prompt; /* nothing is to wait in the output's buffer for input that may be slow */
    uint64_t size;
};

static bool deliver(void *context, const struct iovec *parts, size_t count, struct error *error)
{
    struct delivery *const delivery = context;
    for (size_t i = 0; i < count; i++)
        delivery->size += parts[i].iov_len;
    return !delivery->output || (sink_gather(output_sink(delivery->output), parts, count, error) &&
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

bool convert_source(const struct stream_request *request, const struct job *job,
                    struct source *source, struct output *output, struct stream_summary *summary,
                    struct error *error)
{
    struct delivery delivery = {output, !source->seekable, 0};
    const struct sink sink = {deliver, &delivery};
    const bool takes_any = takes_anything(request) && output == job->output;
    struct recognition recognition;
    bool ok = false;
    job_watch(job, source);
    *summary = (struct stream_summary){0};
    if (request->action == STREAM_PACK)
        ok = stream_write(source, request->style, job->workers, sink, summary, error);
    else if (!stream_recognise(source, takes_any ? LINK_USUAL_MAX_SIZE : CHUNK_ROOM, &recognition,
                               error))
        ok = false;
    else if (recognition.is_ours && takes_any)
        ok = unpack_archives(job, source, sink, &summary->packed, error);
    else if (recognition.is_ours)
        ok = stream_read(source, job->workers, sink, &summary->packed, error);
    else if (takes_any)
        ok = source_copy(source, UINT64_MAX, sink, error);
    else
        ok = fail(error, source->name, "not in huff format%s%s",
                  recognition.foreign ? ": this is " : "",
                  recognition.foreign ? recognition.foreign : "");
    if (request->action != STREAM_PACK)
        summary->plain = delivery.size;
    return ok && (!output || output_flush(output, error));
}
