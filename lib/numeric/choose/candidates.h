/* Naming the few ways to cut some bytes into records and elements that are worth an estimate. */
#ifndef NUMERIC_CHOOSE_CANDIDATES_H
#define NUMERIC_CHOOSE_CANDIDATES_H

#include "numeric/choose/alignment.h"
#include "numeric/choose/periods.h"

enum { MAX_CANDIDATES = 8 }; /* two widths for each size of element */

struct candidate {
    struct alignment alignment;
    unsigned width; /* of a record */
};

/*
 * Returns how many there are, which is at least one. Larger elements come first. There must be
 * PERIODS_LEAST_SIZE bytes. `given_width` is as for piece_choose.
 */
size_t candidates_find(struct candidate candidates[MAX_CANDIDATES], const uint8_t *bytes,
                       size_t size, unsigned given_width);

#endif
