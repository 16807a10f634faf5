/*
 * A window onto a source, read as bits. Callers ask for bytes with bit_reader_need and then take
 * bits unchecked. Past the end of the input they get zeros, and bit_reader_overran tells them.
 */
#ifndef CODEC_BITS_BIT_READER_H
#define CODEC_BITS_BIT_READER_H

#include "codec/bits/word.h"
#include "io/workers.h"

enum {
    BIT_READER_WINDOW = CHUNK_MAX_SIZE,
    BIT_READER_PADDING = 1024, /* the most that may be taken past the end */
};

struct bit_reader {
    struct source *source;
    bool mirrored;   /* the input's bytes fill from bit 7; the window's never do */
    bool ended;      /* nothing follows the window */
    uint64_t offset; /* of the window in the source */
    size_t size;     /* of the window */
    size_t position; /* in bits, from the start of the window */
    _Alignas(64) uint8_t window[BIT_READER_WINDOW + BIT_READER_PADDING];
};

void bit_reader_init(struct bit_reader *reader, struct source *source);

/* Brings the next `size` bytes into the window, or all that are left. False if reading fails. */
bool bit_reader_need(struct bit_reader *reader, size_t size, struct error *error);

/* Moves to a bit of the source. bit_reader_need must follow. */
void bit_reader_seek(struct bit_reader *reader, uint64_t bit);

/* Changes the bit order from the current position on, which must be the start of a byte. */
void bit_reader_mirror(struct bit_reader *reader, bool mirrored);

static inline uint64_t bit_reader_tell(const struct bit_reader *reader)
{
    return 8 * reader->offset + reader->position;
}

/* The bytes in the window from the current one on. */
static inline size_t bit_reader_available(const struct bit_reader *reader)
{
    return reader->size - MIN(reader->size, reader->position / 8);
}

static inline bool bit_reader_overran(const struct bit_reader *reader)
{
    return reader->position > 8 * reader->size;
}

#endif
