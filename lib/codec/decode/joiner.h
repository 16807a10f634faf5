/*
 * The true path through a stream. A joiner stands only on real codeword boundaries, and it alone
 * sends bytes to the sink, so the output is exact however wrong a speculation's guesses were.
 */
#ifndef CODEC_DECODE_JOINER_H
#define CODEC_DECODE_JOINER_H

#include "codec/decode/speculation.h"
#include "io/sink.h"

struct joiner {
    const struct decode_table *table;
    const uint8_t *input;
    size_t position; /* in bits from `input` */
    bool stopped;    /* it stands in front of a symbol that is not a byte */
    struct sink sink;
    uint64_t size;   /* of the output so far */
    unsigned misses; /* segments of the latest speculation that it never met */

    /* Output waits here during a call, so that a speculation costs one write. */
    struct iovec spans[SINK_MAX_SPANS];
    size_t span_count;
    size_t buffered;
    uint8_t buffer[SEGMENT_ROOM];
};

/* Starts on a run of bytes. The input and the position are the caller's to set. */
void joiner_begin(struct joiner *joiner, const struct decode_table *table, struct sink sink);

/*
 * joiner_decode decodes up to bit `end` by itself. joiner_join goes to the end of a speculation,
 * and takes from it whatever proves right. Both may end a little further on, or stop early at a
 * symbol that is not a byte. False if the sink fails.
 */
bool joiner_decode(struct joiner *joiner, size_t end, struct error *error);
bool joiner_join(struct joiner *joiner, const struct speculation *speculation, struct error *error);

#endif
