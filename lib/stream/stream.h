/*
 * A stream is a chain of pieces, each followed by its trailer. A piece is an lsb archive of one
 * member without a name or, in a numeric stream, a set of byte planes. Pieces stand alone, so whole
 * ones go to threads in both directions.
 */
#ifndef STREAM_STREAM_H
#define STREAM_STREAM_H

#include "format/trailer.h"
#include "io/workers.h"

enum { PIECE_MAX_SIZE = 1024 * 1024 };

struct stream_style {
    bool is_numeric;
    unsigned width;        /* of the numbers; 0 to find it for each piece */
    int32_t flush_timeout; /* how many milliseconds input may wait to be written; 0 for no limit */
};

struct stream_summary {
    uint64_t plain, packed; /* sizes */
    uint32_t widths;        /* bit n is set if a numeric piece has the width n + 1 */
};

/*
 * Packs a whole source in one pass. Without a timeout, the bytes written depend only on the data
 * and the style.
 */
bool stream_write(struct source *source, struct stream_style style, struct workers *workers,
                  struct sink sink, struct stream_summary *summary, struct error *error);

/* A place in a stream: just after a trailer, or at the start, after an empty one of version 2. */
struct stream_position {
    uint64_t offset;
    struct trailer trailer;
    uint64_t plain_size, pieces; /* grow by what is decoded */
    uint64_t end_bit;            /* of the latest piece's terminator */
};

/*
 * Decodes the pieces that follow, to the end of the stream, and moves past them. Each is passed on
 * as soon as its trailer has come and has matched. It stops at an ordinary piece that is not
 * plainly sound, which is for the archive reader to judge, and at a numeric one unless it
 * `takes_numeric`. False if reading or writing fails, or a numeric piece is damaged.
 */
bool stream_read_pieces(struct source *source, struct workers *workers, bool takes_numeric,
                        struct stream_position *position, struct sink sink, struct error *error);

#endif
