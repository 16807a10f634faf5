/*
 * The optional checksum after an archive: a magic of 8 bytes, a version byte, and the length (8)
 * and CRC-32C (4) of the archive before it, little-endian. It is the same in every dialect. Version
 * 2 says that another archive follows at once, whose CRC continues from this one.
 */
#ifndef FORMAT_TRAILER_H
#define FORMAT_TRAILER_H

#include "io/source.h"

enum { TRAILER_SIZE = 21, TRAILER_MAGIC_SIZE = 8 };

/* What the format calls a trailer's version says, in effect, what comes after the trailer. */
enum trailer_version {
    TRAILER_NONE = 0, /* never stored: there is no trailer, or it has not been read yet */
    TRAILER_LAST = 1, /* it ends its chain */
    TRAILER_MORE = 2, /* another link of its chain follows at once */
};

struct checksum {
    uint64_t length;
    uint32_t crc;
};

struct trailer {
    unsigned version; /* an enum trailer_version, unless the trailer is damaged */
    struct checksum checksum;
};

/* A sink that adds to the checksum. */
struct sink checksum_sink(struct checksum *checksum);

/* Adds the bytes of a seekable source from one offset up to another. */
bool checksum_add_range(struct checksum *checksum, const struct source *source, uint64_t from,
                        uint64_t to, struct error *error);

/* A sink that adds to a checksum, and hands the bytes on. */
struct summing {
    struct checksum checksum;
    struct sink sink;
};

struct sink summing_sink(struct summing *summing);

void trailer_write(uint8_t to[TRAILER_SIZE], struct trailer trailer);

/* Takes the fields as they are, whatever the magic. */
struct trailer trailer_read(const uint8_t from[TRAILER_SIZE]);

static inline bool trailer_is_known(struct trailer trailer)
{
    return trailer.version == TRAILER_LAST || trailer.version == TRAILER_MORE;
}

bool trailer_has_magic(const uint8_t from[TRAILER_MAGIC_SIZE]);

/* The offset of the first whole magic in these bytes, or `size`. */
size_t trailer_find(const uint8_t *bytes, size_t size);

/* The offset of the last whole trailer in these bytes, or `size`. */
size_t trailer_find_last(const uint8_t *bytes, size_t size);

/* Whether this is a trailer of a known version, for that many bytes before it. */
bool trailer_closes(const uint8_t from[TRAILER_SIZE], uint64_t length);

#endif
