/* Letting through only a range of some plain data. */
#ifndef STREAM_EXCERPT_H
#define STREAM_EXCERPT_H

#include "io/sink.h"

struct range {
    uint64_t start, end;
};

#define WHOLE_RANGE ((struct range){0, UINT64_MAX})

static inline struct range range_of(uint64_t start, uint64_t length)
{
    return (struct range){start, start + MIN(length, UINT64_MAX - start)};
}

struct excerpt {
    struct range range;
    struct sink sink;
    uint64_t offset; /* of the next byte to come. A reader that skips some moves it on */
};

/* Takes all the data, and gives the excerpt's sink what is in range. */
struct sink excerpt_sink(struct excerpt *excerpt);

#endif
