/* Letting through only a range of some plain data. */
#ifndef STREAM_EXCERPT_H
#define STREAM_EXCERPT_H

#include "stream/fixed_buffer.h"

struct range {
    uint64_t start, end; /* the end is one past the last byte */
};

#define WHOLE_RANGE ((struct range){0, UINT64_MAX})

static inline struct range range_of(uint64_t start, uint64_t length)
{
    return (struct range){start, start + MIN(length, UINT64_MAX - start)};
}

struct excerpt {
    struct range range;
    struct sink sink;
    uint64_t offset; /* of the next plain byte to come. A reader that skips some adds them here */
    const struct fixed_buffer *buffer; /* which the sink fills, if that is all it does */
};

/* Returns a sink that takes all the data, and hands on only what is in range. */
struct sink excerpt_sink(struct excerpt *excerpt);

#endif
