/*
 * A stream is a chain of links, each of which is a piece and its trailer:
 *
 *     piece, trailer (more), piece, trailer (more), ..., piece, trailer (last)
 *
 * A piece is numeric or ordinary. An ordinary piece is an lsb archive of one member without a name.
 * Each trailer's CRC continues from the one before, so a lost or repeated piece is noticed.
 */
#ifndef STREAM_PIECE_H
#define STREAM_PIECE_H

#include "format/trailer.h"
#include "numeric/header.h"

enum {
    PIECE_MAX_SIZE = 1024 * 1024, /* of the plain data */
    /* The most that a piece and its trailer take, under any code that does not waste bits. */
    LINK_USUAL_MAX_SIZE = PIECE_MAX_SIZE + PIECE_MAX_SIZE / 4,
};

/* Where a reader stands in a chain: at its start, or just after a trailer. */
struct chain_position {
    uint64_t offset;        /* in the source */
    struct trailer trailer; /* the latest; at the start of a chain, TRAILER_NONE and a CRC of 0 */
    uint64_t plain_size;    /* of the pieces that this reader has passed */
    /*
     * A salvage can begin in the middle of a chain. How many plain bytes came before is unknown
     * until a numeric piece states its place, which sets `plain_before` and clears `began_midway`.
     */
    uint64_t plain_before;
    bool began_midway;
    uint64_t pieces;  /* how many there have been in the whole input, for messages */
    uint64_t end_bit; /* where the latest piece ended in the source, before any padding */
};

/*
 * A numeric piece states its place: how many plain bytes its chain has before it. Returns whether
 * that agrees with the position. Pieces of version 1 state no place.
 */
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
