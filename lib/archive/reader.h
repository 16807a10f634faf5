/*
 * Reading an archive, or several joined, member by member:
 *
 *     while (archive_next(reader, &member, error) && member)
 *         archive_read(reader, sink, error), or archive_skip(reader, error);
 */
#ifndef ARCHIVE_READER_H
#define ARCHIVE_READER_H

#include "archive/dialect.h"
#include "archive/member.h"
#include "huffman/canonical.h"
#include "io/workers.h"

/* Which members without a name, one after another, are read as one. */
enum grouping { GROUP_STREAMS, GROUP_NAMELESS, GROUP_NOTHING };

enum stream_rule {
    STREAMS_UNGUARDED, /* bytes are passed on as they are decoded */
    STREAMS_GUARDED,   /* none of a piece is, before its checksum has matched */
    STREAMS_ONLY,      /* and whatever is no stream is refused */
};

struct reading_style {
    const struct dialect *dialect; /* NULL to detect it */
    const struct code *raw_code;   /* if set, the input is raw messages in this code */
    enum grouping grouping;
    enum stream_rule streams;
    bool one_lane;
};

struct member {
    char name[NAME_MAX_SIZE + 1];
    const struct dialect *dialect;
    const struct code *code;
    struct member_sizes sizes; /* once the content has been read */
};

struct archive_summary {
    const struct dialect *dialect; /* of the latest archive */
    uint64_t archives,
        checksums; /* how many have been read to their end, and verified; a chain is one */
    uint64_t size; /* in bytes, so far */
};

struct archive_reader;

/* Reads the first header. Returns a reader for archive_close, or NULL. */
struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    struct workers *workers, notify_fn *notify,
                                    struct error *error);
void archive_close(struct archive_reader *reader);

/* Sets `*member`, which lasts until the next call, to NULL at the end. */
bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error);

/* Each succeeds only if what follows the member is sound too: a header, a checksum or the end. */
bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error);
bool archive_skip(struct archive_reader *reader, struct error *error);

/* In a file, checks any checksums now, ahead of the reading. In a pipe it does nothing. */
bool archive_verify(struct archive_reader *reader, struct error *error);

struct archive_summary archive_summary(const struct archive_reader *reader);

#endif
