/* What the parts of the archive reader share. Nothing outside this folder includes it. */
#ifndef ARCHIVE_READER_STATE_H
#define ARCHIVE_READER_STATE_H

#include "archive/reader.h"
#include "archive/trailer.h"
#include "codec/decoder.h"

struct archive_reader {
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

#endif
