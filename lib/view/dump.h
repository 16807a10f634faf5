/* An annotated dump of an archive: reading it a bit at a time, and a line for each item. */
#ifndef VIEW_DUMP_H
#define VIEW_DUMP_H

#include "format/dialect.h"
#include "io/output.h"
#include "io/source.h"

enum { DUMP_WINDOW = 16 * 1024, DUMP_END = -1 };

struct dump {
    struct source *source;
    struct output *output;
    struct error *error;
    bool has_failed; /* reading failed; the input then seems to end, and `error` says why */
    const struct dialect *dialect;
    uint64_t member;   /* its number */
    uint64_t position; /* in bits */
    uint64_t offset;   /* of the window */
    size_t size;
    uint8_t window[DUMP_WINDOW];
};

/* Copies the stored bytes from the current one on, and returns how many there were. */
size_t dump_peek(struct dump *dump, uint8_t *to, size_t size);

/* The next bit, or DUMP_END. */
int dump_take_bit(struct dump *dump);

/* Each writes a line: where an item starts, its bits in the order read, its value, its meaning. */
void dump_item(struct dump *dump, uint64_t start, const char *bits, const char *value,
               const char *format, ...) PRINTF_LIKE(5, 6);
void dump_number(struct dump *dump, uint64_t start, const char *bits, uint64_t value,
                 const char *format, ...) PRINTF_LIKE(5, 6);

/* A line that is no item. */
void dump_remark(struct dump *dump, const char *format, ...) PRINTF_LIKE(2, 3);

/* Marks the line before as the first wrong item, sets the error, and returns false. */
bool dump_fail(struct dump *dump, uint64_t bit, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
