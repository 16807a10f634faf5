/*
 * The parts of a seekable input, found without decoding. A trailer gives the length of the archive
 * or piece before it, so trailers can be followed back from the end. Where that trail breaks off,
 * the bytes before are searched for the next trailer. A length is always followed before any search
 * goes on, so a backup that a numeric piece holds verbatim is passed over.
 */
#ifndef ARCHIVE_MAP_H
#define ARCHIVE_MAP_H

#include "base/buffer.h"
#include "format/trailer.h"
#include "io/workers.h"

enum part_kind {
    PART_UNVOUCHED,   /* archives without a trailer, filler, or damage */
    PART_CHECKSUMMED, /* a stream, or an archive with a trailer */
    PART_CATALOGUED,  /* an archive, its trailer, and at least the start of its catalog */
};

struct part {
    enum part_kind kind;
    uint64_t start, end;
    uint64_t trailer_at; /* of a catalogued part: the trailer between the archive and the catalog */
    bool is_backup;      /* it has or had a catalog, so its files may be private */
};

/* Starts as all zeros, which is also the map of a pipe: it has no parts. */
struct input_map {
    struct buffer parts; /* from the last to the first */
    bool has_trailers;   /* even if only a damaged one */
};

#define MAP_WHOLE_INPUT UINT64_MAX

/* Gives up where no trailer lies within `reach` bytes. Always call map_free. */
bool map_input(struct input_map *map, const struct source *source, uint64_t reach,
               struct workers *workers, struct error *error);
void map_free(struct input_map *map);

/* The part that holds the byte at this offset, and the part after another. NULL if there is none.
 */
const struct part *map_part_at(const struct input_map *map, uint64_t offset);
const struct part *map_next(const struct input_map *map, const struct part *part);

/* Sets `*matches` if trailers cover the part from end to end, and all their checksums match. */
bool map_check_sums(const struct source *source, const struct part *part, bool *matches,
                    struct error *error);

#endif
