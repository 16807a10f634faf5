/* The header of a numeric piece, of any version. huff-archive(5) describes them all. */
#ifndef NUMERIC_HEADER_H
#define NUMERIC_HEADER_H

#include "numeric/fault.h"
#include "numeric/format.h"

enum {
    NUMERIC_MAGIC_SIZE = 6,   /* without the version */
    NUMERIC_VERSION = 3,      /* the latest */
    NUMERIC_HEADER_SIZE = 27, /* from version 2 on */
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

/* The first version, from 2 on, whose header has room for the layout. */
unsigned numeric_least_version(struct layout layout);

void numeric_header_write(uint8_t to[NUMERIC_HEADER_SIZE], const struct numeric_header *header);

/*
 * Reads a header from the first `size` bytes of a piece, which start with the magic. False if a
 * field is out of range. If the bytes end within the header, `header->length` is how many are
 * needed to get further. So call this again, with more bytes, until that length is at most `size`.
 */
bool numeric_header_read(struct numeric_header *header, const uint8_t *bytes, size_t size,
                         struct numeric_fault *fault);

/* The length in a damaged piece's header. If the header is damaged too, the size of the magic. */
size_t numeric_claimed_length(const uint8_t *bytes, size_t size);

#endif
