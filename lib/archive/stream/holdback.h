/* The part of the archive reader that lets nothing of a stream out before its checksum. */
#ifndef ARCHIVE_STREAM_HOLDBACK_H
#define ARCHIVE_STREAM_HOLDBACK_H

#include "archive/reader_state.h"

/* Holds back what may be a piece, until that proves too long to be one. */
struct guard {
    struct archive_reader *reader;
    struct sink sink;
    bool is_open;
};

struct sink guard_sink(struct guard *guard);

/* Sends on what is held, and all that comes later. */
bool guard_release(struct guard *guard, struct error *error);

/* Fails, because the input is no stream for that reason. */
bool guard_refuse(const struct archive_reader *reader, const char *reason, struct error *error);

#endif
