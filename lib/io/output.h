/*
 * Buffered writing to a descriptor. The first failure sticks and drops all later writes, so text
 * can be written a little at a time and checked once.
 */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include "base/buffer.h"
#include "io/sink.h"

enum { OUTPUT_BUFFER_SIZE = 64 * 1024 };

struct output {
    int fd;
    bool interactive; /* it is standard output, and that is a terminal */
    int failure;      /* an errno, or 0 */
    const char *name; /* for errors */
    uint64_t sent;
    bool is_holding;
    struct buffer held;
    size_t used;
    char buffer[OUTPUT_BUFFER_SIZE];
};

void output_init(struct output *output, int fd, const char *name);

void output_write(struct output *output, const void *bytes, size_t size);
void output_text(struct output *output, const char *text);
void output_escaped(struct output *output, const char *name);

/* For short, bounded text such as numbers; a result over 1 KiB is cut. */
void output_format(struct output *output, const char *format, ...) PRINTF_LIKE(2, 3);

/* Room to compose up to `size` bytes in place; output_commit then takes their end. */
char *output_reserve(struct output *output, size_t size);
void output_commit(struct output *output, const char *end);

/* Each is false if any write so far has failed. */
bool output_check(const struct output *output, struct error *error);
bool output_flush(struct output *output, struct error *error);
bool output_close(struct output *output, struct error *error);

/* Like output_flush, for only what was written before a position. */
bool output_flush_before(struct output *output, uint64_t position, struct error *error);

/*
 * Takes back all that was written after a position. That is impossible if some of it has gone into
 * a pipe, or into the middle of a file. The result is then false, and nothing is changed.
 */
bool output_rewind(struct output *output, uint64_t position);

/*
 * Keeps all further text in memory, until output_release sends it or drops it. Nothing may be
 * rewound in between. A second output_hold does nothing, and nor does a release without one.
 */
void output_hold(struct output *output);
void output_release(struct output *output, bool sends);

struct sink output_sink(struct output *output);

#endif
