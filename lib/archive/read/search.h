/* Finding a place to go on from after damage: the next sound header, trailer or numeric piece. */
#ifndef ARCHIVE_READ_SEARCH_H
#define ARCHIVE_READ_SEARCH_H

#include "archive/map.h"
#include "format/dialect.h"
#include "numeric/header.h"

/*
 * A numeric piece stores data that it cannot compress verbatim, so a damaged one may hold whole
 * archives that are only its content. The search must not stop at those.
 */
struct damaged_piece {
    uint64_t start;
    uint64_t end;       /* by its own header. Before this, only the piece's own trailer counts. */
    uint64_t safe_from; /* before this offset, nothing but a trailer counts */
};

/* Starts as all zeros. */
struct search {
    uint64_t from;              /* the first bit that may hold something not yet tried */
    uint64_t bits_retried;      /* how far all searches together have gone back */
    uint64_t bits_allowed;      /* how far they may, on top of the usual ration */
    struct damaged_piece piece; /* all zeros once the search is past it */
};

struct search_result {
    enum { SEARCH_END, SEARCH_HEADER, SEARCH_TRAILER, SEARCH_NUMERIC } kind;
    uint64_t bit;                  /* where the header or the piece starts, or the trailer ends */
    const struct dialect *dialect; /* of a header */
    struct trailer trailer;
};

/*
 * If these bytes are a numeric piece's header but for one byte of the magic, returns the length
 * that the piece claims. Otherwise returns 0.
 */
size_t search_mend_piece(const uint8_t bytes[NUMERIC_HEADER_SIZE]);

/* Has the next search pass over a damaged numeric piece, which claims to have that length. */
void search_skip_piece(struct search *search, const struct input_map *map, uint64_t start,
                       uint64_t length);

/* `now` is the bit at which the damage showed. `dialect` is NULL if it may be any. */
bool search_after_damage(struct search *search, struct source *source, uint64_t now,
                         const struct dialect *dialect, struct search_result *result,
                         struct error *error);

#endif
