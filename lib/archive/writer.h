/* Writing an archive, member by member. */
#ifndef ARCHIVE_WRITER_H
#define ARCHIVE_WRITER_H

#include "archive/dialect.h"
#include "archive/member.h"
#include "archive/trailer.h"
#include "codec/encoder.h"

struct archive_style {
    const struct dialect *dialect;
    bool raw; /* no headers or names: each member is its content and ARCHIVE_END, padded */
    bool checksum;
};

struct member_input {
    const char *subject; /* for errors */
    const char *name;
    const struct code *code;
    bool counted;           /* the code is supposed to have been made for this very content */
    struct source *content; /* NULL if there is none */
};

struct archive_writer {
    struct archive_style style;
    struct sink sink;
    struct workers *workers;
    struct checksum checksum;
    struct member_sizes latest; /* complete once that member has been ended */
    struct encode_table table;
    struct bit_writer bits;
};

void archive_writer_init(struct archive_writer *writer, struct archive_style style,
                         struct sink sink, struct workers *workers);

/* Whether members of this style can be written with that code, or else why not. */
bool archive_check_code(struct archive_style style, const struct code *code, const char *subject,
                        struct error *error);

/* Writes all of a member but its terminator. The code must have passed archive_check_code. */
bool archive_write_member(struct archive_writer *writer, const struct member_input *member,
                          struct error *error);

/* Follows each member. After the last, everything has been sent to the sink. */
bool archive_end_member(struct archive_writer *writer, bool last, const char *subject,
                        struct error *error);

#endif
