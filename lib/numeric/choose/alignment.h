/* Finding how wide the records in some bytes are, and where the elements in them start. */
#ifndef NUMERIC_CHOOSE_ALIGNMENT_H
#define NUMERIC_CHOOSE_ALIGNMENT_H

#include "numeric/format.h"

/* Less data than this shows neither. */
enum { ALIGNMENT_LEAST_SIZE = 256 };

/* How unlike bytes are at each distance. Those that lie whole records apart tend to be close. */
struct periods {
    uint32_t gaps[NUMERIC_MAX_WIDTH + ELEMENT_MAX_SIZE / 2 + 1];
};

void periods_measure(struct periods *periods, const uint8_t *bytes, size_t size);

/* The width of a record of such elements; or 0 if the data does not seem to consist of them. */
unsigned periods_width(const struct periods *periods, unsigned element_size);

struct alignment {
    struct layout layout; /* of one column */
    uint32_t roughness;   /* the bits by which elements differ, for each byte */
};

/* The best head and byte order for elements that resemble those `distance` bytes before them. */
struct alignment alignment_find(const uint8_t *bytes, size_t size, unsigned element_size,
                                size_t distance);

#endif
