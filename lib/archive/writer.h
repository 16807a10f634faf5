/* Writing an archive, member by member. */
#ifndef ARCHIVE_WRITER_H
#define ARCHIVE_WRITER_H

#include "codec/message/encoder.h"
#include "format/dialect.h"
#include "format/member.h"
#include "format/trailer.h"

#define COMPLETE_ADVICE "huff-table --complete --recode gives every symbol a code"

struct archive_style {
    const struct dialect *dialect;
    bool raw; /* no headers or names: each member is a message, as in codec/message/code.h */
    bool checksum;
};

struct member_input {
    const char *subject; /* for errors */
    const char *name;
    const struct code *code;
    struct source *content; /* NULL if there is none */
    struct sink copy;       /* is given the content as it is coded */
};

struct archive_writer {
    struct archive_style style;
    struct summing output;
    struct workers *workers;
    struct member_sizes latest; /* complete once that member has been ended */
    uint64_t member_start;      /* the bit at which it starts */
    struct encoded content;     /* of that member */
    /* NULL, or what codes raw messages of named symbols or tokens, in place of members' codes. */
    struct message_encoder *message_encoder;
    struct encode_table table;
    struct bit_writer bits;
};

void archive_writer_init(struct archive_writer *writer, struct archive_style style,
                         struct sink sink, struct workers *workers);

/* Whether members of this style can be written with that code, or else why not. */
bool archive_check_code(struct archive_style style, const struct code *code, const char *subject,
                        struct error *error);

/* Like archive_check_code, for a name. */
bool archive_check_name(struct archive_style style, const char *name, const char *subject,
                        struct error *error);

/* Writes a member's header and name, whose code and name must have passed the checks. */
bool archive_write_heading(struct archive_writer *writer, const struct member_input *member,
                           struct error *error);

/*
 * Writes the content, after archive_write_heading. It ends early if reading fails, or at a byte
 * that has no code, which the writer's `content` field then shows. Even so, the member can be
 * ended. But if a message encoder meets text that it has no symbol for, the call fails.
 */
bool archive_write_content(struct archive_writer *writer, const struct member_input *member,
                           struct error *error);

/* A place to come back to: before the first member, or before a member's terminator. */
struct archive_mark {
    uint64_t sent; /* how many bytes the sink has had */
    struct bit_cursor cursor;
    struct checksum checksum;
    struct member_sizes latest;
    struct code code;
};

bool archive_mark(struct archive_writer *writer, struct archive_mark *mark, struct error *error);

/* What the sink has had since the mark must have been taken back. */
void archive_rewind(struct archive_writer *writer, const struct archive_mark *mark);

enum after_member {
    THEN_MEMBER,
    THEN_CHAINED_ARCHIVE, /* in lsb; the style must have a checksum */
    THEN_NOTHING,
};

/* Ends each member. After an archive's last, everything has been sent to the sink. */
bool archive_end_member(struct archive_writer *writer, enum after_member next, const char *subject,
                        struct error *error);

#endif
