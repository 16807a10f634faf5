/* Finding where the elements in some bytes start, and their byte order. */
#ifndef NUMERIC_CHOOSE_ALIGNMENT_H
#define NUMERIC_CHOOSE_ALIGNMENT_H

#include "numeric/format.h"

struct alignment {
    struct layout layout; /* of one column */
    uint32_t roughness;   /* the bits by which elements differ, for each byte */
    /*
     * If the low bytes are noise, it hardly shows on which side of the top byte they lie. The twin
     * has the same top bytes, in the other byte order.
     */
    struct layout twin;
    bool twin_is_close;
};

/*
 * The best head and byte order for elements that resemble those `distance` bytes before them. There
 * must be at least 256 bytes, and that distance at most half of them.
 */
struct alignment alignment_find(const uint8_t *bytes, size_t size, unsigned element_size,
                                size_t distance);

#endif
