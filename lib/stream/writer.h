/* Packing a source into a stream. Pieces stand alone, so whole ones go to threads. */
#ifndef STREAM_WRITER_H
#define STREAM_WRITER_H

#include "io/workers.h"
#include "stream/findings.h"
#include "stream/piece.h"

struct stream_style {
    bool is_numeric;
    unsigned width;        /* of a record in bytes; 0 to find it for each piece */
    int32_t flush_timeout; /* how many milliseconds input may wait to be written; 0 for no limit */
};

struct stream_summary {
    uint64_t plain, packed; /* sizes */
    struct findings findings;
};

/*
 * Packs a whole source in one pass. Without a timeout, the bytes written depend only on the data
 * and the style.
 */
bool stream_write(struct source *source, struct stream_style style, struct workers *workers,
                  struct sink sink, struct stream_summary *summary, struct error *error);

#endif
