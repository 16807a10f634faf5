/* A bit stream on its way to a sink. */
#ifndef CODEC_BITS_BIT_WRITER_H
#define CODEC_BITS_BIT_WRITER_H

#include "codec/bits/bit_cursor.h"
#include "io/sink.h"

enum {
    BIT_WRITER_BATCH = 64 * 1024, /* what is worth a system call */
    /* What may be written between two calls of bit_writer_spill. */
    BIT_WRITER_ROOM = 1280 * 1024,
};

struct bit_writer {
    struct bit_cursor cursor;
    struct sink sink;
    bool mirrored; /* bytes fill from bit 7 */
    uint64_t sent; /* bytes */
    uint8_t buffer[BIT_WRITER_BATCH + BIT_WRITER_ROOM + BIT_CURSOR_SLACK];
};

void bit_writer_init(struct bit_writer *writer, struct sink sink, bool mirrored);

/* How many bits have been written in all. */
uint64_t bit_writer_position(const struct bit_writer *writer);

/* Appends the bits that another cursor has written since `start`. */
void bit_writer_append(struct bit_writer *writer, const uint8_t *start,
                       const struct bit_cursor *end);

/* Both send the whole bytes to the sink: flush always, and spill only if they make a batch. */
bool bit_writer_flush(struct bit_writer *writer, struct error *error);
bool bit_writer_spill(struct bit_writer *writer, struct error *error);

#endif
