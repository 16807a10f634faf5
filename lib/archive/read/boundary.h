/*
 * What lies between the last member of one archive and the first member of the next: padding, a
 * checksum trailer, and filler. Any number of archives may be joined in one input.
 */
#ifndef ARCHIVE_READ_BOUNDARY_H
#define ARCHIVE_READ_BOUNDARY_H

#include "archive/catalog/locator.h"
#include "archive/read/member_reader.h"

/* One of the joined archives. */
struct extent {
    uint64_t start, end;      /* offsets; the end is past any trailer, and 0 until it is known */
    struct checksum checksum; /* of the bytes that were read */
    struct trailer trailer;   /* of version 0 if there is none */
    bool has_trusted_start;   /* false after a search, which makes the checksum meaningless */
};

/* Set the first four fields and leave the rest zero. Only this module changes them afterwards. */
struct boundary {
    struct source *source;
    struct member_reader *members;
    const struct reading_style *style;
    const struct locator *locator;

    struct extent current, previous;
    uint64_t archives, checksums; /* how many have ended, and how many in a checksum */
};

/* Whether the trailer before the current archive promised it, and its CRC goes on from there. */
static inline bool boundary_is_chained(const struct boundary *boundary)
{
    return boundary->previous.trailer.version == TRAILER_MORE;
}

enum boundary_find {
    FOUND_END,     /* of the input */
    FOUND_ARCHIVE, /* which is now the current one; its first header is to be read next */
    FOUND_NUMERIC, /* a numeric piece, if the style takes streams */
    FOUND_LOCATED, /* an archive that the locator has a catalog for */
};

/*
 * Moves past filler to whatever comes next. Archives that start before offset `located_from` are
 * not looked up in the locator.
 */
bool boundary_find_next(struct boundary *boundary, uint64_t located_from, enum boundary_find *found,
                        struct error *error);

/* Follows ARCHIVE_END: reads the padding and any trailer, but does not compare the checksum. */
bool boundary_read_trailer(struct boundary *boundary, struct error *error);

/* Whether an archive that has ended matches its trailer, if there is anything to compare. */
bool boundary_check(const struct boundary *boundary, const struct extent *archive,
                    struct error *error);

/* Ends the current archive at an offset that was reached some other way, and moves there. */
void boundary_end_at(struct boundary *boundary, uint64_t offset, struct trailer trailer);

/* Goes on at a header that a search has found at this bit. */
void boundary_resume_at(struct boundary *boundary, uint64_t bit, const struct dialect *dialect);

/* Makes a copy go on with another source and member reader, which stand where the first two do. */
void boundary_rebind(struct boundary *copy, struct source *source, struct member_reader *members,
                     const struct reading_style *style);

#endif
