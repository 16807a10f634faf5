/* Finding a place to go on from after damage: the next sound header, or the next trailer. */
#ifndef ARCHIVE_READ_SEARCH_H
#define ARCHIVE_READ_SEARCH_H

#include "format/dialect.h"
#include "format/trailer.h"

/* Starts as all zeros. */
struct search {
    uint64_t from;         /* the first bit that may hold something not yet tried */
    uint64_t bits_retried; /* how far all searches together have gone back */

    /*
     * The offsets of a damaged numeric piece, or zeros. It may hold whole archives verbatim, so the
     * search then takes no header, and within the piece only the piece's own trailer.
     */
    uint64_t piece_start, piece_end;
};

/* If it has neither a dialect nor a trailer's version, the input has ended. */
struct search_result {
    uint64_t bit;                  /* where the header starts, or the trailer ends */
    const struct dialect *dialect; /* of a header */
    struct trailer trailer;
};

/* `now` is the bit at which the damage showed. `dialect` is NULL if it may be any. */
bool search_after_damage(struct search *search, struct source *source, uint64_t now,
                         const struct dialect *dialect, struct search_result *result,
                         struct error *error);

#endif
