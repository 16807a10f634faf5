/* Holding back the bytes of a stream's piece until its checksum has matched. */
#ifndef STREAM_HOLDBACK_H
#define STREAM_HOLDBACK_H

#include "base/buffer.h"
#include "io/sink.h"

/* Starts as all zeros. */
struct holdback {
    struct buffer held;
    struct sink sink;
    bool is_holding, must_be_piece;
};

/*
 * Returns the sink for a member's content, which is `sink` itself unless the member `may_be_piece`.
 * Content that proves too long for a piece is passed on or, with `must_be_piece`, fails the write.
 */
struct sink holdback_begin(struct holdback *holdback, struct sink sink, bool may_be_piece,
                           bool must_be_piece);

/* Whether a write failed for that reason. The caller then sets the error. */
bool holdback_overflowed(const struct holdback *holdback);

/* Passes on what is held, and all that comes later. */
bool holdback_release(struct holdback *holdback, struct error *error);

void holdback_free(struct holdback *holdback);

#endif
