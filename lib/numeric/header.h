/* The header of a numeric piece, of either version. huff-archive(5) describes both. */
#ifndef NUMERIC_HEADER_H
#define NUMERIC_HEADER_H

#include "numeric/fault.h"
#include "numeric/format.h"

enum {
    NUMERIC_MAGIC_SIZE = 6, /* without the version */
    NUMERIC_VERSION = 2,
    NUMERIC_HEADER_SIZE = 27, /* in that version */
    NUMERIC_PLACE_AT = 15,
    NUMERIC_MAX_LENGTH = NUMERIC_MAX_SIZE + 64 * 1024,
};

struct numeric_header {
    unsigned version;
    size_t length; /* of the whole piece */
    size_t size;   /* of its plain data */
    /* Version 1 has neither of these. */
    uint64_t place; /* how many plain bytes come before it in its chain */
    struct layout layout;
};

bool numeric_has_magic(const uint8_t *bytes, size_t size);

void numeric_header_write(uint8_t to[NUMERIC_HEADER_SIZE], const struct numeric_header *header);

/*
 * Checks every field within the first `size` bytes of a piece, which start with the magic. If the
 * header is not all there, its length becomes the number of bytes to come back with. So it has been
 * read once that length is not above `size`.
 */
bool numeric_header_read(struct numeric_header *header, const uint8_t *bytes, size_t size,
                         struct numeric_fault *fault);

/* The length that a damaged piece gives itself or, if it gives none, that of its magic. */
size_t numeric_claimed_length(const uint8_t *bytes, size_t size);

#endif
