/* Somewhere to send bytes: a file, a checksum, a test's buffer, or nowhere. */
#ifndef OS_SINK_H
#define OS_SINK_H

#include <stddef.h>
#include <stdint.h>

#include "os/error.h"

struct sink {
    bool (*write)(void *context, const uint8_t *bytes, size_t size, struct error *error);
    void *context;
};

#define SINK_NOWHERE ((struct sink){NULL, NULL})

static inline bool sink_write(struct sink sink, const uint8_t *bytes, size_t size,
                              struct error *error)
{
    return !sink.write || size == 0 || sink.write(sink.context, bytes, size, error);
}

#endif
