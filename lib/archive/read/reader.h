/*
 * Reading an archive, or several joined, member by member:
 *
 *     while (archive_next(reader, &member, error) && member)
 *         archive_read(reader, sink, error), or archive_skip(reader, error);
 *
 * After an error that is damage, archive_next goes on with whatever else can be read.
 *
 * An archive is read by its catalog if the map has one for it, and otherwise in order. A catalog is
 * never given as a member. See `on_catalog` for one that is only met after its members.
 */
#ifndef ARCHIVE_READ_READER_H
#define ARCHIVE_READ_READER_H

#include "archive/map.h"
#include "archive/read/reading.h"

struct archive_reader;

/*
 * Fails if the input does not start as an archive. The map, which may be empty, must outlive the
 * reader. Returns a reader for archive_close, or NULL.
 */
struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    const struct input_map *map, struct workers *workers,
                                    notify_fn *notify, struct error *error);

/*
 * Opens a second reader, to look ahead of the first. It starts at the first reader's current
 * member, which must have no entry, and gives no warnings.
 */
struct archive_reader *archive_open_at(struct source *source, struct reading_style style,
                                       const struct input_map *map, const struct member *member,
                                       struct workers *workers, struct error *error);
void archive_close(struct archive_reader *reader);

/* Sets `*member`, which lasts until the next call, to NULL at the end. */
bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error);

/*
 * A member with an entry is compared with that entry. Any other counts as read only if a sound
 * header, a matching checksum or the end of the input follows it.
 */
bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error);
bool archive_skip(struct archive_reader *reader, struct error *error);

struct archive_summary {
    const struct dialect *dialect; /* of the latest archive */
    uint64_t size;                 /* in bytes, so far */
    uint64_t member_offset;        /* of the byte in which the latest member starts */
    uint64_t archives, checksums;  /* how many have ended, and how many in a checksum */
    bool met_damage;               /* since the latest backup, so the next member may be wrong */
    bool is_contained; /* a catalog is in use, so the latest damage hides no other member */
    bool is_in_stream; /* a stream is being read, so all that the sink gets has been verified */
    bool skipped_any;  /* a member with an entry was passed over unchecked */
    const struct code *unused_code; /* of a sound header that no sound name followed; or NULL */
};

struct archive_summary archive_summary(const struct archive_reader *reader);

#endif
