/*
 * A stream is a chain of links, each of which is a piece and its trailer. A piece is numeric, or is
 * an lsb archive of one member without a name.
 */
#ifndef STREAM_PIECE_H
#define STREAM_PIECE_H

#include "format/trailer.h"
#include "numeric/header.h"

enum {
    PIECE_MAX_SIZE = 1024 * 1024, /* of the plain data */
    /* The most that a piece and its trailer take, under any code that does not waste bits. */
    LINK_USUAL_MAX_SIZE = PIECE_MAX_SIZE + PIECE_MAX_SIZE / 4,
    /* How many bytes too many the decoder can make of an ordinary piece that is cut short. */
    PIECE_OVERSHOOT = 1024,
};

/* A place in a chain: at its start, or just after a trailer. */
struct chain_position {
    uint64_t offset;
    struct trailer trailer; /* at the start, of version 0 and with a CRC of 0 */
    uint64_t plain_size;    /* of the pieces that have been passed */
    uint64_t plain_before;  /* of the chain's pieces before those */
    bool began_midway;      /* reading began within the chain, and that is not known yet */
    uint64_t pieces;        /* how many there have been in the whole input, for messages */
    uint64_t end_bit;       /* of the latest piece, without any padding */
};

/* Whether a sound numeric piece says that it belongs here. The first to say may set the place. */
static inline bool chain_place(struct chain_position *position, const struct numeric_header *header)
{
    if (header->version == 1)
        return true;
    if (position->began_midway)
        position->plain_before = header->place - position->plain_size;
    position->began_midway = false;
    return header->place == position->plain_before + position->plain_size;
}

/* Moves past a piece of `bits` that holds `size` plain bytes, and past its trailer. */
static inline void chain_pass(struct chain_position *position, const uint8_t trailer[TRAILER_SIZE],
                              size_t bits, size_t size)
{
    const size_t length = (bits + 7) / 8;
    position->end_bit = 8 * position->offset + bits;
    position->offset += length + TRAILER_SIZE;
    position->trailer = trailer_read(trailer);
    position->plain_size += size;
    position->pieces++;
}

#endif
