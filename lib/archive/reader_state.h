/* What the parts of the archive reader share. Nothing outside this folder includes it. */
#ifndef ARCHIVE_READER_STATE_H
#define ARCHIVE_READER_STATE_H

#include "archive/reader.h"
#include "archive/trailer.h"
#include "base/buffer.h"
#include "codec/decoder.h"

#define CUT_SHORT "the archive is cut short"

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
    bool chained;      /* a trailer of version 2 came before it */
    bool could_be_txt; /* no member so far rules it out */
    bool had_members;
    struct trailer trailer; /* once it has ended; of version 0 if it has none */

    /* The header read ahead, which vouches for the member before it. */
    bool at_end;
    struct code next_code;
    uint64_t member_start;
    uint64_t member_number; /* from 1, counting every header */

    /* What precedes FILENAME_END, as far as a name can reach. In txt, content is part of it. */
    char lead[NAME_MAX_SIZE + 1];
    size_t lead_size, name_size;
    bool lead_ended;
    bool has_name; /* the lead is that of the latest header */

    struct buffer held; /* a piece whose checksum has yet to be seen */

    struct decoder decoder;
};

static inline uint64_t reader_bit(const struct archive_reader *reader)
{
    return bit_reader_tell(&reader->decoder.bits);
}

/* Sets the error to the cause, the current member and the place. */
void reader_blame(const struct archive_reader *reader, uint64_t bit, struct error *error,
                  const char *format, ...) PRINTF_LIKE(4, 5);

#define fail_at_bit(reader, bit, error, ...) (reader_blame(reader, bit, error, __VA_ARGS__), false)

#endif
