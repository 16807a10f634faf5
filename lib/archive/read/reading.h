/* What a caller tells the archive reader, and what it gets back. reader.h has the calls. */
#ifndef ARCHIVE_READ_READING_H
#define ARCHIVE_READ_READING_H

#include "archive/catalog/catalog.h"
#include "codec/message/decoder.h"
#include "format/dialect.h"
#include "huffman/canonical.h"

/* A catalog that came after its members had been read, as it always does in a pipe. */
struct trailing_catalog {
    struct catalog *catalog;
    uint64_t archive_start;       /* the offset that its entries' positions count from */
    const struct error *mismatch; /* set if the archive's own checksum did not match */
};

struct reading_style {
    const struct dialect *dialect; /* NULL to detect it */
    const struct code *raw_code;   /* if set, the input is raw messages in this code */
    /* Reads those messages instead, unless they are plain bytes that ARCHIVE_END closes. */
    struct message_decoder *message_decoder;
    bool joins_nameless; /* nameless members in a row are one, even if they are not one stream */
    bool splits_streams; /* each piece of a stream is a member, with its own code */
    bool is_huff;        /* the program is huff, so advice must not name archiver's options */
    bool needs_checksum;
    bool decodes_all; /* archive_skip decodes a member even if it could seek past it */
    bool salvages;    /* a member counts as read even if damage follows it */
    bool one_lane;    /* the decoder makes no guesses; for tests */

    /*
     * A trailing catalog is checked, and then given to `on_catalog`, if that is not NULL. For a
     * caller that has written the members by then, it is too late, and so counts as damage.
     */
    bool refuses_trailing_catalog;
    bool (*on_catalog)(void *context, const struct trailing_catalog *found, struct error *error);
    void *context;
};

struct member {
    const char *name;
    uint64_t number, start; /* from 1; and the bit of the input at which its header starts */
    const struct dialect *dialect;
    const struct code *code;   /* NULL for a stream, and for a member with an entry */
    struct member_sizes sizes; /* once the content has been read or skipped */
    const struct entry *entry; /* or NULL */
    struct catalog *catalog;   /* that the entry is in */
};

#endif
