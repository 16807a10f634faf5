/* Reading text a line at a time, in bounded memory. UTF-16 with a byte-order mark becomes UTF-8. */
#ifndef IO_LINES_H
#define IO_LINES_H

#include "base/error.h"
#include "base/utf16.h"
#include "io/source.h"

enum {
    LINE_MAX_SIZE = 64 * 1024,
    LINES_SLACK = 32, /* how many bytes may be looked at past the end of any text */
};

enum line_ending {
    ENDS_IN_LF,
    ENDS_IN_NUL,
    ENDS_IN_LF_OR_CR, /* CR LF counts as one */
};

struct lines {
    char *text; /* the latest line, terminated and free to be changed; NULL at the end */
    size_t size;
    bool unfinished; /* the input ended before the line did */
    bool follows_cr; /* the line before ended in a CR with no LF */
    uint64_t number;

    /*
     * If the caller sets `may_cut`, a line that is too long comes in parts, which all have its
     * number. Each but the last ends in a blank, a comma or a semicolon. A line that cannot be cut
     * so is still refused, and so is a comment that starts with #.
     */
    bool may_cut;
    bool is_part; /* the text is any part of such a line */
    bool goes_on; /* it is not the last part */
    char covered; /* the next part's first byte, in whose place the text is terminated */

    int fd;
    struct source *source; /* in place of the descriptor, or NULL */
    uint64_t offset;       /* in that */
    const char *name;
    enum line_ending ending;
    bool ended, after_cr, started, is_utf16;
    struct utf16 utf16;
    const char *nul_advice; /* for the error about a NUL byte; or NULL */
    size_t max_size;        /* of a line */
    size_t next, filled;
    char *buffer; /* for a line, one more read, a NUL and the slack */
};

/* "-" is standard input. `path` must outlive the reader. After success, call lines_close. */
bool lines_open(struct lines *lines, const char *path, enum line_ending ending,
                struct error *error);
void lines_close(struct lines *lines);

/* Reads text that a program wrote, with no byte-order mark. Always call lines_close. */
bool lines_open_source(struct lines *lines, struct source *source, size_t max_size,
                       struct error *error);

/*
 * Shows the start of the text, at least to its first line end, without taking it. Call this before
 * lines_next. Returns NULL if reading fails.
 */
const char *lines_peek(struct lines *lines, struct error *error);

/* False if reading fails, or the line is too long or holds a NUL. */
bool lines_next(struct lines *lines, struct error *error);

/* What has been read and not yet taken, terminated. */
static inline const char *lines_ahead(const struct lines *lines)
{
    return lines->buffer + lines->next;
}

/* Takes the first line of what lines_ahead showed. `end` is where its line feed is. */
static inline void lines_pass(struct lines *lines, const char *end)
{
    lines->next = (size_t)(end + 1 - lines->buffer);
    lines->number++;
    lines->after_cr = false;
}

/* 3 if the text starts with the UTF-8 byte-order mark, and otherwise 0. */
static inline size_t byte_order_mark_size(const char *text)
{
    return strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

/* Sets the error to "name:number: cause". */
void lines_blame(const struct lines *lines, uint64_t number, struct error *error,
                 const char *format, ...) PRINTF_LIKE(4, 5);

#define fail_at(lines, number, error, ...) (lines_blame(lines, number, error, __VA_ARGS__), false)
#define fail_here(lines, error, ...) fail_at(lines, (lines)->number, error, __VA_ARGS__)

#endif
