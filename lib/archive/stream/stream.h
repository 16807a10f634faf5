/*
 * A stream is a chain of pieces, each an lsb archive of one member without a name, and its trailer.
 * Pieces stand alone, so whole ones go to threads in both directions.
 */
#ifndef ARCHIVE_STREAM_STREAM_H
#define ARCHIVE_STREAM_STREAM_H

#include "archive/format/trailer.h"
#include "io/workers.h"

enum { PIECE_MAX_SIZE = 1024 * 1024 };

struct stream_sizes {
    uint64_t plain, packed;
};

/* Packs a whole source in one pass. The bytes written depend only on the data. */
bool stream_write(struct source *source, struct workers *workers, struct sink sink,
                  struct stream_sizes *sizes, struct error *error);

/* A place in a stream, just after a trailer. */
struct stream_position {
    uint64_t offset;
    struct trailer trailer;
    uint64_t plain_size, pieces; /* grow by what is decoded */
    uint64_t end_bit;            /* of the latest piece's terminator */
};

/*
 * Decodes the pieces that follow, for as long as they are plainly sound, and moves past them. What
 * it stops at is for the archive reader to judge. False if reading or writing fails.
 */
bool stream_read_ahead(struct source *source, struct workers *workers,
                       struct stream_position *position, struct sink sink, struct error *error);

#endif
