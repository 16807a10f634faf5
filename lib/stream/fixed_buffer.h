/* A sink that fills a buffer of fixed size. */
#ifndef STREAM_FIXED_BUFFER_H
#define STREAM_FIXED_BUFFER_H

#include "io/sink.h"

struct fixed_buffer {
    uint8_t *bytes;
    size_t room, used;
    bool has_overflowed; /* which is the only way that the sink can fail */
};

/* A decoder may put bytes at `bytes + used` itself. The sink then takes them without a copy. */
struct sink fixed_buffer_sink(struct fixed_buffer *buffer);

#endif
