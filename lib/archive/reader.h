/*
 * Reading an archive, or several joined, member by member:
 *
 *     while (archive_has_member(reader))
 *         archive_read_name(reader, ...), archive_read_content(reader, ...);
 */
#ifndef ARCHIVE_READER_H
#define ARCHIVE_READER_H

#include "archive/dialect.h"
#include "archive/member.h"
#include "archive/trailer.h"
#include "codec/decoder.h"

struct reading_style {
    const struct dialect *dialect; /* NULL to detect it */
    const struct code *raw_code;   /* if set, the input is raw messages in this code */
    bool one_lane;
};

struct member {
    char name[NAME_MAX_SIZE + 1];
    const struct dialect *dialect;
    const struct code *code;
    struct member_sizes sizes; /* once the content has been read */
};

struct archive_reader {
    struct member member;
    uint64_t archives, checksums; /* how many have been read to their end, and verified */

    struct source *source;
    struct reading_style style;
    notify_fn *notify;

    /* Of the current one among the joined archives. */
    const struct dialect *dialect;
    uint64_t archive_start;
    struct checksum checksum;
    bool could_be_txt; /* no member so far rules it out */
    bool had_members;

    /* The header read ahead, which vouches for the member before it. */
    bool at_end;
    struct code next_code;
    uint64_t member_start;

    /* What precedes FILENAME_END, as far as a name can reach. In txt, content is part of it. */
    char lead[NAME_MAX_SIZE + 1];
    size_t lead_size, name_size;
    bool lead_ended;

    struct decoder decoder;
};

/* To be freed. NULL if memory is short. */
struct archive_reader *archive_reader_new(void);

/* Starts afresh, and reads the first header. */
bool archive_open(struct archive_reader *reader, struct source *source, struct reading_style style,
                  struct workers *workers, notify_fn *notify, struct error *error);

static inline bool archive_has_member(const struct archive_reader *reader)
{
    return !reader->at_end;
}

bool archive_read_name(struct archive_reader *reader, struct error *error);

/* Succeeds only if what follows the member is sound too: a header, a checksum or the end. */
bool archive_read_content(struct archive_reader *reader, struct sink sink, struct error *error);

#endif
