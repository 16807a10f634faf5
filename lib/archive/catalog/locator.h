/* Finding the catalogs in a file without decoding it, by walking back from trailer to trailer. */
#ifndef ARCHIVE_CATALOG_LOCATOR_H
#define ARCHIVE_CATALOG_LOCATOR_H

#include "archive/format/dialect.h"
#include "archive/format/trailer.h"
#include "base/buffer.h"

/* An archive with a catalog. */
struct indexed_archive {
    uint64_t start;
    struct trailer trailer; /* between the two */
};

static inline uint64_t indexed_end(const struct indexed_archive *archive)
{
    return archive->start + archive->trailer.checksum.length;
}

/* Starts as all zeros. Free the buffer at the end. */
struct index {
    struct buffer archives; /* the last first; each catalog has matched its checksum */
    bool has_trailers;      /* even a damaged one */
    bool has_chain;         /* a trailer of version 2 */
    bool is_complete;       /* the file holds nothing but these archives */
};

/* Gives up where no trailer lies within `reach` bytes. False only if reading fails. */
bool index_build(struct index *index, struct source *source, uint64_t reach, struct error *error);

/* Whether one of the archives starts at this offset. Each is given once, and they come in order. */
bool index_take(struct index *index, uint64_t offset, struct indexed_archive *archive);

/* Whether trailers cover the whole file, and all their checksums match. */
bool index_check_sums(struct source *source, bool *sound, struct error *error);

/* The bit at which the terminator ends of an archive's last member, or else its padding. */
uint64_t index_last_bit(struct source *source, const struct indexed_archive *archive,
                        const struct dialect *dialect, uint64_t member_start);

#endif
