/* Somewhere to send bytes: a file, a checksum, a test's buffer, or nowhere. */
#ifndef IO_SINK_H
#define IO_SINK_H

#include <stddef.h>
#include <stdint.h>
#include <sys/uio.h>

#include "base/error.h"

/* A span is a run of bytes in memory. One write takes up to this many. */
enum { SINK_MAX_SPANS = 255 };

struct sink {
    bool (*write)(void *context, const struct iovec *spans, size_t count, struct error *error);
    void *context;
};

#define SINK_NOWHERE ((struct sink){NULL, NULL})

/* No span may be empty. */
static inline bool sink_gather(struct sink sink, const struct iovec *spans, size_t count,
                               struct error *error)
{
    return !sink.write || count == 0 || sink.write(sink.context, spans, count, error);
}

static inline bool sink_write(struct sink sink, const uint8_t *bytes, size_t size,
                              struct error *error)
{
    return sink_gather(sink, &(struct iovec){(void *)bytes, size}, size > 0, error);
}

#endif
