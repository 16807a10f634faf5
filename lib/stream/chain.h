/* Decoding the pieces of one chain, on as many threads as there are. */
#ifndef STREAM_CHAIN_H
#define STREAM_CHAIN_H

#include "io/workers.h"
#include "stream/link.h"

/*
 * Decodes the pieces from the position on, and moves past them. Each is passed on as soon as its
 * trailer has come and has matched. Returns LINK_PIECE after the chain's last trailer. Otherwise
 * the position is at the first link that is no sound piece. `goes_back` is as for link_read.
 */
enum link_verdict chain_read(struct source *source, struct workers *workers,
                             struct chain_position *position, bool goes_back, struct sink sink,
                             struct error *error);

#endif
