/* Finding how wide the records in some bytes are. Bytes that lie whole records apart are alike. */
#ifndef NUMERIC_CHOOSE_PERIODS_H
#define NUMERIC_CHOOSE_PERIODS_H

#include "numeric/format.h"

/* Every width up to this is measured with care. Wider records are looked for more quickly. */
enum { NARROW_WIDTH = 32, PERIODS_LEAST_SIZE = 256 };

struct periods {
    const uint8_t *bytes;
    size_t size, runs;
    uint32_t gaps[NARROW_WIDTH + ELEMENT_MAX_SIZE / 2 + 1]; /* how unlike bytes are, by distance */
    uint32_t mean_gap;
    unsigned narrow; /* the best width up to NARROW_WIDTH, whatever the elements */
    unsigned wide;   /* a width above NARROW_WIDTH that is better than all below; or 0 */
};

/* Needs at least PERIODS_LEAST_SIZE bytes. */
void periods_measure(struct periods *periods, const uint8_t *bytes, size_t size);

/* The likeliest width for records of such elements. 0 if the records that were found have none. */
unsigned periods_width(const struct periods *periods, unsigned element_size);

/* Whether records of that width seem to consist of such elements, rather than of their halves. */
bool periods_suit(const struct periods *periods, unsigned width, unsigned element_size);

#endif
