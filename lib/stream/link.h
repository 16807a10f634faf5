/*
 * Reading one link of a chain with care. Threads take only pieces that are plainly sound and of a
 * usual length. Every other link comes here, to be decoded after all or to have its fault named.
 */
#ifndef STREAM_LINK_H
#define STREAM_LINK_H

#include "stream/piece.h"

/* The error is set for all but the first. */
enum link_verdict {
    LINK_PIECE,   /* it has been passed on */
    LINK_ARCHIVE, /* it is no piece, but may be a sound archive */
    LINK_UNKNOWN, /* it has no sound header, and no trailer promised one */
    LINK_FAILED,  /* it is damaged or cut short, or reading or writing failed */
};

/*
 * Takes the link at the position, and moves past it if it is a piece. No byte goes to the sink
 * before the checksum has matched. A caller that `goes_back` to read an archive must have a source
 * that remembers LINK_USUAL_MAX_SIZE bytes, and any longer link then counts as an archive.
 */
enum link_verdict link_read(struct source *source, struct chain_position *position, bool goes_back,
                            struct sink sink, struct error *error);

/* Whether these bytes, from the start of a link, start as a piece does. */
bool link_starts_piece(const uint8_t *bytes, size_t size);

#endif
