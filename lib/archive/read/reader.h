/*
 * Reading an archive, or several joined, member by member:
 *
 *     while (archive_next(reader, &member, error) && member)
 *         archive_read(reader, sink, error), or archive_skip(reader, error);
 *
 * After an error that is damage, archive_next goes on with whatever else can be read.
 *
 * A catalog is no member. In a file it is read first, and each of its entries comes as a member,
 * with or without content. In a pipe it comes last, and then its entries come as late members.
 */
#ifndef ARCHIVE_READ_READER_H
#define ARCHIVE_READ_READER_H

#include "archive/catalog/entry.h"
#include "archive/format/dialect.h"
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
    /* How far back to look for a trailer that ends an archive. With 0, no catalog is used. */
    uint64_t reach;
    bool needs_checksum;
    bool skips_nothing;  /* archive_skip decodes even what a catalog lets it pass over */
    bool salvages;       /* a member is sound enough even if what follows it is not */
    bool always_returns; /* what may return does, with no entry if no catalog comes */
    bool one_lane;
};

struct member {
    char name[NAME_MAX_SIZE + 1];
    const struct dialect *dialect;
    const struct code *code;
    struct member_sizes sizes; /* once the content has been read or skipped */
    uint32_t crc;              /* of the content, once read, if it has an entry or may return */
    const struct entry *entry; /* or NULL */
    bool may_return;           /* as a late member, if a catalog follows */
    bool is_late;              /* its content, if any, came earlier: reading it only judges that */
};

struct archive_summary {
    const struct dialect *dialect; /* of the latest archive */
    uint64_t size;                 /* in bytes, so far */
    /* How many have been read to their end, and verified. A chain is one. */
    uint64_t archives, checksums;
    bool in_catalog;   /* members are coming from one, so damage to one does not hide the next */
    bool skipped_any;  /* member, by a catalog, without checking it */
    bool lost_catalog; /* one was due, and could not be read */
    const struct code *unused_code; /* of a sound header that no sound name followed; or NULL */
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

/*
 * In a file, checks checksums now, ahead of the reading, except where a catalog will check each
 * member. Unless `searches`, only trailers within reach count. In a pipe it does nothing.
 */
bool archive_verify(struct archive_reader *reader, bool searches, struct error *error);

/* Reads no further: archive_next gives only what has yet to return. */
void archive_give_up(struct archive_reader *reader);

struct archive_summary archive_summary(const struct archive_reader *reader);

#endif
