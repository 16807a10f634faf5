/* What the parts of the archive reader share. Nothing outside this folder includes it. */
#ifndef ARCHIVE_READER_STATE_H
#define ARCHIVE_READER_STATE_H

#include "archive/catalog/catalog.h"
#include "archive/catalog/locator.h"
#include "archive/format/trailer.h"
#include "archive/read/reader.h"
#include "base/buffer.h"
#include "codec/decode/decoder.h"

#define CUT_SHORT "the archive is cut short"

enum stage {
    STAGE_SEQUENCE,
    STAGE_LOST,      /* after damage, until a sound header or a trailer has been found */
    STAGE_INDEX_DUE, /* an archive starts here that is in the index */
    STAGE_INDEXED,   /* its entries are being given */
    STAGE_LATE,      /* the journal is being given, with the entries of any catalog */
};

/* The members that have been read while their catalog may yet come, and their replay. */
struct journal {
    struct temp_buffer records;
    uint64_t origin; /* the offset of the archive that the first was in */
    const struct dialect *dialect;
    uint64_t members_before;

    uint64_t offset;             /* of the next record to give */
    const struct entry *waiting; /* taken from the catalog, and not given yet */
    uint64_t start;              /* the bit of the late member */
    bool is_missing;             /* that has an entry, but was never read */
    /* For the reader to go on with afterwards. */
    enum stage stage;
    uint64_t member_number;
};

struct archive_reader {
    enum stage stage;
    struct member member;
    uint64_t archives, checksums; /* how many have been read to their end, and verified */
    bool verified;                /* any checksums have been checked ahead */

    struct source *source;
    struct reading_style style;
    notify_fn *notify;

    /* Of the current one among the joined archives. */
    const struct dialect *dialect;
    uint64_t archive_start;
    struct checksum checksum;
    bool chained;      /* a trailer of version 2 came before it */
    bool could_be_txt; /* no member so far rules it out */
    bool had_members;
    bool had_names;
    bool is_damaged;        /* and that has been told, so its checksum need not be */
    struct trailer trailer; /* once it has ended; of version 0 if it has none */

    /* The header read ahead, which vouches for the member before it. */
    bool at_end;
    bool is_first;  /* in its archive */
    bool was_found; /* by searching */
    struct code next_code;
    uint64_t member_start;
    uint64_t member_number; /* from 1, counting every header */

    /* What precedes FILENAME_END, as far as a name can reach. In txt, content is part of it. */
    char lead[NAME_MAX_SIZE + 1];
    size_t lead_size, name_size;
    bool lead_ended;
    bool has_name; /* the lead is that of the latest header */

    struct buffer held; /* a piece whose checksum has yet to be seen */

    /* For the search after damage. */
    uint64_t search_from;    /* a bit */
    uint64_t searched_again; /* how many bits have been gone back over */

    /* For catalogs. */
    struct index index;
    struct indexed_archive described; /* the archive that the catalog is, or would be, about */
    bool catalog_is_due;              /* the latest trailer has version 2, and followed names */
    bool has_catalog, entries_ended, lost_catalog;
    bool has_mismatch; /* of that archive's checksum, and no member is to blame yet */

    /* Going by the index. */
    bool is_partly_read;              /* the current archive */
    bool skipped_any;                 /* member of any */
    uint64_t member_end, catalog_end; /* bits */

    struct journal journal;

    bool has_deferred;
    struct catalog catalog;
    struct error deferred; /* for the next archive_next */
    struct error mismatch;

    struct decoder decoder;
};

static inline uint64_t reader_bit(const struct archive_reader *reader)
{
    return bit_reader_tell(&reader->decoder.bits);
}

/* Sets the error to damage: the cause, the current member and the place. */
void reader_blame(const struct archive_reader *reader, uint64_t bit, struct error *error,
                  const char *format, ...) PRINTF_LIKE(4, 5);

/* Makes the entry the reader's member, so far without content. */
void reader_take_entry(struct archive_reader *reader, const struct entry *entry);

/* Whether the content that the member had is its entry's. If not, that is damage at `bit`. */
bool reader_check_entry(const struct archive_reader *reader, uint64_t bit, struct error *error);

#define fail_at_bit(reader, bit, error, ...) (reader_blame(reader, bit, error, __VA_ARGS__), false)

#endif
