/*
 * Reading an archive, or several joined, member by member:
 *
 *     while (archive_next(reader, &member, error) && member)
 *         archive_read(reader, sink, error), or archive_skip(reader, error);
 *
 * After an error that is damage, archive_next goes on with whatever else can be read.
 *
 * Each archive is read by its catalog if that can be found beforehand, and otherwise in order. A
 * catalog is never given as a member. See `on_catalog` for one that is only met after its members.
 */
#ifndef ARCHIVE_READ_READER_H
#define ARCHIVE_READ_READER_H

#include "archive/read/reading.h"
#include "io/workers.h"

struct archive_reader;

/* Fails if the input does not start as an archive. Returns a reader for archive_close, or NULL. */
struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    struct workers *workers, notify_fn *notify,
                                    struct error *error);
void archive_close(struct archive_reader *reader);

/* Sets `*member`, which lasts until the next call, to NULL at the end. */
bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error);

/*
 * A member with an entry is held against it. Any other counts as read only if a sound header, a
 * matching checksum or the end of the input follows it.
 */
bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error);
bool archive_skip(struct archive_reader *reader, struct error *error);

/* What vouches for a member. */
enum assurance {
    ASSURED_BY_ENTRY,    /* its own CRC, which archive_read checks */
    ASSURED_BY_CHECKSUM, /* trailers cover the rest of the input, and they match */
    ASSURED_BY_DECODING, /* the rest of the input decodes to a sound end */
    ASSURED_BY_NOTHING,  /* the input is cut or damaged */
    ASSURANCE_UNKNOWN,
};

/* What is known so far about the current member. */
enum assurance archive_assurance(const struct archive_reader *reader);

/*
 * Looks ahead in a file to learn what vouches for the current member, which has no entry. The work
 * is done once, and only then is the error set to any damage. False if the file cannot be read.
 *
 * ASSURED_BY_ENTRY means that a catalog has turned up. The current member must then be left unread:
 * archive_next starts its archive afresh, by that catalog.
 */
bool archive_verify(struct archive_reader *reader, enum assurance *assurance, struct error *error);

struct archive_summary {
    const struct dialect *dialect; /* of the latest archive */
    uint64_t size;                 /* in bytes, so far */
    uint64_t archives, checksums;  /* how many have ended, and how many in a checksum */
    bool has_trailers; /* the search from the end of a file saw one, even a damaged one */
    bool is_mapped;    /* that search found trailers all the way back to the start */
    bool is_contained; /* the latest step was by a catalog, so damage hides no other member */
    bool skipped_any;  /* a member with an entry was passed over unchecked */
    bool lost_catalog; /* an archive had a catalog, which cannot be read */
    const struct code *unused_code; /* of a sound header that no sound name followed; or NULL */
};

struct archive_summary archive_summary(const struct archive_reader *reader);

#endif
