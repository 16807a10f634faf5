/* What a caller tells the archive reader, and what it gets back. reader.h has the calls. */
#ifndef ARCHIVE_READ_READING_H
#define ARCHIVE_READ_READING_H

#include "archive/catalog/catalog.h"
#include "format/dialect.h"
#include "huffman/canonical.h"

/* Which members without a name, one after another, are read as a single member. */
enum grouping { GROUP_STREAMS, GROUP_NAMELESS, GROUP_NOTHING };

enum stream_rule {
    STREAMS_AS_MEMBERS, /* bytes are passed on as they are decoded */
    STREAMS_HELD_BACK,  /* no byte of a piece is passed on before its checksum has matched */
    STREAMS_ONLY,       /* the same, and any input that is not a stream is refused */
};

/* A catalog that came after its members had been read, as it always does in a pipe. */
struct trailing_catalog {
    struct catalog *catalog;
    uint64_t archive_start;       /* the offset that its entries' positions count from */
    const struct error *mismatch; /* set if the archive's own checksum did not match */
};

struct reading_style {
    const struct dialect *dialect; /* NULL to detect it */
    const struct code *raw_code;   /* if set, the input is raw messages in this code */
    enum grouping grouping;
    enum stream_rule streams;
    struct sink pieces; /* unless streams are members, their sound pieces go here as they come */
    bool needs_checksum;
    bool decodes_all; /* archive_skip decodes even a member that a catalog lets it pass over */
    bool salvages;    /* a member counts as read even if damage follows it */
    bool one_lane;

    /* How many bytes to search back for the trailer that ends an archive. 0 ignores catalogs. */
    uint64_t search_limit;

    /* Is given each trailing catalog. If NULL, the reader goes back and reads by that catalog. */
    bool (*on_catalog)(void *context, const struct trailing_catalog *found, struct error *error);
    void *context;
};

struct member {
    const char *name;
    uint64_t number, start; /* from 1; and the bit of the input at which its header starts */
    const struct dialect *dialect;
    const struct code *code;   /* only if it has no entry */
    struct member_sizes sizes; /* once the content has been read or skipped */
    const struct entry *entry; /* or NULL */
    struct catalog *catalog;   /* that the entry is in */
};

#endif
