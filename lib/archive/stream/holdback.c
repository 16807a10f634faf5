#include "archive/stream/holdback.h"

#include "archive/stream/stream.h"

bool guard_refuse(const struct archive_reader *reader, const char *reason, struct error *error)
{
    return fail_at_bit(reader, reader_bit(reader), error,
                       "not a stream, or a damaged one: %s; archiver -d reads other archives",
                       reason);
}

bool guard_release(struct guard *guard, struct error *error)
{
    struct buffer *const held = &guard->reader->held;
    const size_t size = held->size;
    held->size = 0;
    guard->is_open = true;
    return sink_write(guard->sink, (const uint8_t *)held->bytes, size, error);
}

static bool hold(void *context, const struct iovec *pieces, size_t count, struct error *error)
{
    struct guard *const guard = context;
    struct archive_reader *const reader = guard->reader;
    for (; !guard->is_open && count > 0; pieces++, count--) {
        if (!buffer_append(&reader->held, pieces->iov_base, pieces->iov_len))
            return fail_memory(error);
        if (reader->held.size <= PIECE_MAX_SIZE)
            continue;
        if (reader->style.streams == STREAMS_ONLY)
            return guard_refuse(reader, "a piece is over 1 MiB", error);
        if (!guard_release(guard, error))
            return false;
    }
    return sink_gather(guard->sink, pieces, count, error);
}

struct sink guard_sink(struct guard *guard)
{
    return guard->is_open ? guard->sink : (struct sink){hold, guard};
}
