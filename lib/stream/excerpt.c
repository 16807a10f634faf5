#include "stream/excerpt.h"

static bool take(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    struct excerpt *const excerpt = context;
    const uint64_t first = excerpt->offset;
    for (size_t i = 0; i < count; i++)
        excerpt->offset += spans[i].iov_len;
    if (first >= excerpt->range.start && excerpt->offset <= excerpt->range.end)
        return sink_gather(excerpt->sink, spans, count, error);

    for (uint64_t at = first; at < excerpt->offset; at += spans++->iov_len) {
        const uint64_t start = MAX(at, excerpt->range.start);
        const uint64_t end = MIN(at + spans->iov_len, excerpt->range.end);
        if (start < end &&
            !sink_write(excerpt->sink, (const uint8_t *)spans->iov_base + (start - at),
                        (size_t)(end - start), error))
            return false;
    }
    return true;
}

struct sink excerpt_sink(struct excerpt *excerpt)
{
    return (struct sink){take, excerpt};
}
