/*
 * The parts of a seekable input, found without decoding. A trailer gives the length of the archive
 * or piece before it, so trailers can be followed back from the end. Where that trail breaks off,
 * the bytes before are searched for the next trailer.
 *
 * Following a length passes over any backup that a numeric piece holds verbatim, as it should. But
 * if bytes have been lost, the length leads too far, and would hide a real archive. So a length is
 * followed only to a place where something can start, or if the checksum bears it out.
 *
 * The map is still only a guess. A part counts only if a reader, going forwards, comes to stand in
 * it.
 */
#ifndef ARCHIVE_MAP_H
#define ARCHIVE_MAP_H

#include "base/buffer.h"
#include "format/trailer.h"
#include "io/workers.h"

enum part_kind {
    PART_UNVOUCHED,   /* no trailer covers it: plain archives, filler, or damage */
    PART_CHECKSUMMED, /* a stream, or an archive with a trailer */
    PART_CATALOGUED,  /* an archive, its trailer, and at least the start of its catalog */
};

/* What is known of the checksum of a catalogued part's archive. */
enum part_sum { SUM_NOT_COMPARED, SUM_MATCHES, SUM_DIFFERS };

struct part {
    enum part_kind kind;
    uint64_t start, end;
    bool is_backup; /* it has or had a catalog, so its files may be private */

    /*
     * For a catalogued part. If its checksum differs, there is no telling where the archive starts,
     * so the part reaches back to the trailer before, and may take in other archives.
     */
    uint64_t trailer_at; /* the trailer between the archive and the catalog */
    enum part_sum sum;
};

/* Starts as all zeros, which is also the map of a pipe: it has no parts. */
struct input_map {
    struct buffer parts; /* from the last to the first */
    bool has_trailers;   /* even if only a damaged one */
    bool has_catalogs;
    uint64_t unbroken_from; /* from here to the end or its padding, every part has a trailer */
};

struct map_effort {
    bool scans_all;     /* or else the search for a trailer gives up after 64 KiB without one */
    bool compares_sums; /* of every backup, even if its length is plausible */
};

/* Always call map_free. */
bool map_input(struct input_map *map, const struct source *source, struct map_effort effort,
               struct workers *workers, struct error *error);
void map_free(struct input_map *map);

/* The part that holds this offset, and the part after another. NULL if there is none. */
const struct part *map_part_at(const struct input_map *map, uint64_t offset);
const struct part *map_next(const struct input_map *map, const struct part *part);

/* Sets `*matches` if trailers cover the part from end to end, and all their checksums match. */
bool map_check_sums(const struct source *source, const struct part *part, bool *matches,
                    struct error *error);

#endif
