/*
 * The careful way to read one link of a chain. The threads in chain.c take only pieces that are
 * plainly sound and of a usual length. Every other link comes here, to be decoded after all or to
 * have its fault named.
 */
#ifndef STREAM_LINK_H
#define STREAM_LINK_H

#include "io/workers.h"
#include "stream/piece.h"

/* The error is set for all but the first. */
enum link_verdict {
    LINK_PIECE,   /* the link is a sound piece, and the position has moved past it */
    LINK_ARCHIVE, /* the link is no piece, but may be a sound archive */
    LINK_UNKNOWN, /* there is no sound header, but no trailer promised a link here either */
    LINK_FAILED,  /* the link is damaged or cut short, or reading or writing failed */
};

/*
 * Decodes the link at the position. No byte goes to the sink before the checksum has matched. The
 * workers lend their memory, and must be idle.
 *
 * A caller sets `goes_back` if it will read the link again, should that prove to be an archive. Its
 * source must then remember LINK_USUAL_MAX_SIZE bytes. No more than that is read, so any longer
 * link counts as an archive.
 */
enum link_verdict link_read(struct source *source, struct workers *workers,
                            struct chain_position *position, bool goes_back, struct sink sink,
                            struct error *error);

/*
 * Moves past the piece at the position of a seekable source, and verifies no checksum. A numeric
 * piece states its length, but an ordinary one has to be decoded. After a failure, `*is_cut_short`
 * says whether the input ended with nothing wrong up to there.
 */
bool link_skip(struct source *source, struct workers *workers, struct chain_position *position,
               bool *is_cut_short, struct error *error);

/* Whether these bytes, from the start of a link, start as a piece does. */
bool link_starts_piece(const uint8_t *bytes, size_t size);

#endif
