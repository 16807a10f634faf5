/*
 * Decoding one member at a time: its header, its name, and its content up to the terminator, in
 * that order. This module knows nothing of what lies between members.
 */
#ifndef ARCHIVE_READ_MEMBER_READER_H
#define ARCHIVE_READ_MEMBER_READER_H

#include "archive/read/damage.h"
#include "archive/read/reading.h"
#include "format/header.h"
#include "io/workers.h"

/* What has been read of the current member. */
struct heading {
    uint64_t number, start; /* as in struct member */
    const struct dialect *dialect;
    bool has_code, has_name;
    struct code code;
    char name[NAME_MAX_SIZE + 1];
};

/* Bytes of the input as they are stored, whatever the dialect. */
struct peek {
    /* Room for a header, and the symbol after it. */
    uint8_t bytes[HEADER_MAX_SIZE + CODE_MAX_LENGTH / 8 + 1];
    size_t size;
};

/* How many of these bytes can be skipped as padding. The last zero of a run may start a header. */
size_t peek_zeros_to_skip(const struct peek *peek);

struct member_reader;

/* Returns a reader for free(), or NULL if memory is short. The style must outlive it. */
struct member_reader *member_reader_new(struct source *source, const struct reading_style *style,
                                        struct workers *workers, notify_fn *notify);

/* The position is a bit of the source. */
uint64_t member_reader_tell(const struct member_reader *reader);
void member_reader_seek(struct member_reader *reader, uint64_t bit);

/* Looks at up to `size` bytes from the position, which must be the start of a byte. */
bool member_reader_peek(struct member_reader *reader, struct peek *peek, size_t size,
                        struct error *error);

/* With `detects_txt`, the dialect changes to txt if the members' names can be read no other way. */
void member_reader_use(struct member_reader *reader, const struct dialect *dialect,
                       bool detects_txt);

const struct heading *member_reader_heading(const struct member_reader *reader);

/*
 * From now on, errors start with the preface, and call the member by its true name instead of the
 * one that was decoded. Either may be NULL.
 */
void member_reader_label(struct member_reader *reader, const char *preface, const char *true_name);
struct damage_site member_reader_site(const struct member_reader *reader);

/* Starts on the member of that number at the position. A raw message has no header to read. */
bool member_read_header(struct member_reader *reader, uint64_t number, struct error *error);

/* Does nothing if the name has been read. `end` is the bit at which the member ends, or 0. */
bool member_read_name(struct member_reader *reader, uint64_t end, struct error *error);

/* Adds the content's size to `*size`. The terminator is ONE_MORE_FILE or ARCHIVE_END. */
bool member_read_content(struct member_reader *reader, struct sink sink, uint64_t *size,
                         unsigned *terminator, struct error *error);

#endif
