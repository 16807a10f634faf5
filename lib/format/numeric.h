/*
 * The header of a numeric piece, which huff-archive(5) describes: a magic of 7 bytes, the width,
 * the flag for a shift and the size of the plain data (4), then for each plane its method, its
 * number of differences and the length of its body (4).
 */
#ifndef FORMAT_NUMERIC_H
#define FORMAT_NUMERIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NUMERIC_MAX_WIDTH = 32,
    NUMERIC_MAX_SIZE = 1024 * 1024,
    NUMERIC_MAX_DIFFERENCES = 2,
    NUMERIC_MAGIC_SIZE = 6, /* without the version */
};

enum plane_method { PLANE_STORED, PLANE_CONSTANT, PLANE_CODED };

struct numeric_header {
    unsigned width;
    bool is_shifted;
    uint32_t size;
    struct plane {
        enum plane_method method;
        unsigned differences;
        uint32_t length;
    } planes[NUMERIC_MAX_WIDTH];
};

/* What is wrong with a piece, and at which of its bytes. */
struct numeric_fault {
    size_t at;
    char text[128];
};

/* Fills in the fault, and returns false. */
bool numeric_fail(struct numeric_fault *fault, size_t at, const char *field, uint64_t found,
                  uint64_t least, uint64_t most);

static inline size_t numeric_header_size(unsigned width)
{
    return 13 + (size_t)6 * width;
}

bool numeric_has_magic(const uint8_t *bytes, size_t size);

/* The length that a damaged piece gives itself or, if it gives none, that of its magic. */
size_t numeric_claimed_length(const uint8_t *bytes, size_t size);

void numeric_header_write(uint8_t *to, const struct numeric_header *header);

/*
 * Checks every field within the first `size` bytes of a piece, which start with the magic. If the
 * header is all there, `*needed` becomes the length of the whole piece. If not, it becomes the
 * number of bytes to come back with. So the header has been read once `*needed` is not above
 * `size`.
 */
bool numeric_header_read(struct numeric_header *header, const uint8_t *bytes, size_t size,
                         size_t *needed, struct numeric_fault *fault);

#endif
