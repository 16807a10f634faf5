/*
 * What lies between the last member of one archive and the first member of the next: padding, a
 * checksum trailer, and filler. Any number of archives may be joined in one input.
 */
#ifndef ARCHIVE_READ_BOUNDARY_H
#define ARCHIVE_READ_BOUNDARY_H

#include "archive/read/by_catalog.h"

/* One of the joined archives. */
struct extent {
    uint64_t start, end;      /* offsets; the end is past any trailer, and 0 until it is known */
    struct checksum checksum; /* of the bytes that were read */
    struct trailer trailer;   /* TRAILER_NONE if there is none */
    bool has_trusted_start;   /* false after a search, which makes the checksum meaningless */
    bool has_names;           /* a member has a name, so this is no piece of a stream */
};

/* Set the first five fields and leave the rest zero. Only this module changes them afterwards. */
struct boundary {
    struct source *source;
    struct member_reader *members;
    const struct reading_style *style;
    const struct input_map *map;
    struct by_catalog *backups;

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
    FOUND_STREAM,  /* what starts as a stream's piece does */
    FOUND_BACKUP,  /* an archive that `backups` has claimed */
};

/*
 * Moves past filler to whatever comes next. Unless it `takes_streams`, a stream's piece counts as a
 * plain archive.
 */
bool boundary_find_next(struct boundary *boundary, bool takes_streams, enum boundary_find *found,
                        struct error *error);

/* Notes whether a member of the current archive has a name. */
static inline void boundary_note_name(struct boundary *boundary, bool has_name)
{
    boundary->current.has_names = boundary->current.has_names || has_name;
}

/* Makes an archive the current one, from where the member reader stands. */
void boundary_begin(struct boundary *boundary, const struct dialect *dialect);

/* After ARCHIVE_END, reads the padding and any trailer, but does not compare the checksum. */
bool boundary_read_trailer(struct boundary *boundary, struct error *error);

/* Whether an archive that has ended matches its trailer, if there is anything to compare. */
bool boundary_check(const struct boundary *boundary, const struct extent *archive,
                    struct error *error);

/* Ends the current archive at an offset, and moves there. */
void boundary_end_at(struct boundary *boundary, uint64_t offset, struct trailer trailer);

/* Moves past the bytes from `start` to `end`, which another reader has read and checked. */
void boundary_pass(struct boundary *boundary, uint64_t start, uint64_t end, struct trailer trailer);

/* Gives up the current archive, and goes on at an offset as if nothing came before it. */
void boundary_restart_at(struct boundary *boundary, uint64_t offset);

/* Goes on at a header that a search has found at this bit. */
void boundary_resume_at(struct boundary *boundary, uint64_t bit, const struct dialect *dialect);

#endif
