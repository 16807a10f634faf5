/*
 * The true path through a stream. A trail stands only on real codeword boundaries, and it alone
 * sends bytes to the sink, so the output is exact however wrong a span's guesses were.
 */
#ifndef CODEC_JOINER_H
#define CODEC_JOINER_H

#include "codec/speculation.h"
#include "io/sink.h"

struct trail {
    const struct decode_table *table;
    const uint8_t *input;
    size_t position; /* in bits from `input` */
    bool stopped;    /* it stands in front of a symbol that is not a byte */
    struct sink sink;
    uint64_t size;   /* of the output so far */
    unsigned misses; /* lanes of the latest span that it never met */

    /* Output waits here during a call, so that a span costs one write. */
    struct iovec pieces[2 * LANES];
    size_t piece_count;
    uint8_t buffer[SEGMENT_ROOM];
};

/* Each ends at or a little past the end, unless it stops first. False if the sink fails. */
bool trail_walk(struct trail *trail, size_t end, struct error *error);
bool trail_follow(struct trail *trail, const struct span *span, struct error *error);

#endif
