/* Decoding the pieces of one chain, on as many threads as there are. */
#ifndef STREAM_CHAIN_H
#define STREAM_CHAIN_H

#include "stream/fixed_buffer.h"
#include "stream/link.h"

struct chain_goal {
    struct sink sink;
    uint64_t plain_size; /* reading stops once the position has passed this many plain bytes */
    bool goes_back;      /* as for link_read */
    /*
     * If the sink only stores the data in a fixed buffer, from the plain byte `stored_from` on,
     * then pieces can be decoded right there. Otherwise the buffer is NULL.
     */
    const struct fixed_buffer *buffer;
    uint64_t stored_from;
};

/*
 * Decodes the pieces from the position on, and moves past them. Each goes to the sink as soon as
 * its trailer has come and has matched. Returns LINK_PIECE at the goal, or after the chain's last
 * trailer. Any other verdict is about the link at the position, which is no sound piece.
 */
enum link_verdict chain_read(struct source *source, struct workers *workers,
                             struct chain_position *position, struct chain_goal goal,
                             struct error *error);

#endif
