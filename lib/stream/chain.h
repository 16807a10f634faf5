/* Decoding the pieces of one chain, on as many threads as there are. */
#ifndef STREAM_CHAIN_H
#define STREAM_CHAIN_H

#include "io/workers.h"
#include "stream/link.h"

struct chain_goal {
    struct sink sink;
    uint64_t plain_size; /* reading stops once the position has this much */
    bool goes_back;      /* as for link_read */
};

/*
 * Decodes the pieces from the position on, and moves past them. Each is passed on as soon as its
 * trailer has come and has matched. Returns LINK_PIECE at the goal, or after the chain's last
 * trailer. Otherwise the position is at the first link that is no sound piece.
 */
enum link_verdict chain_read(struct source *source, struct workers *workers,
                             struct chain_position *position, struct chain_goal goal,
                             struct error *error);

#endif
