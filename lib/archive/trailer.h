/*
 * The optional checksum after an archive: a magic of 8 bytes, a version byte, and the length (8)
 * and CRC-32C (4) of the archive before it, little-endian. It is the same in every dialect.
 */
#ifndef ARCHIVE_TRAILER_H
#define ARCHIVE_TRAILER_H

#include "io/source.h"

enum { TRAILER_SIZE = 21 };

struct checksum {
    uint64_t length;
    uint32_t crc;
};

/* A sink that adds to the checksum, which starts as all zeros. */
struct sink checksum_sink(struct checksum *checksum);

void trailer_write(uint8_t to[TRAILER_SIZE], struct checksum checksum);

/* The offset of the first whole magic in these bytes, or `size`. */
size_t trailer_find(const uint8_t *bytes, size_t size);

/* For bytes that start with the magic: what is wrong, or NULL if they vouch for `actual`. */
const char *trailer_fault(const uint8_t *bytes, size_t size, struct checksum actual);

/* Reads a whole seekable source for signs of a trailer, even one whose magic is damaged. */
bool trailer_search(struct source *source, bool *found, struct error *error);

#endif
