/* A numeric piece of version 2, read a bit at a time, in the words of huff-archive(5). */
#ifndef PLAIN_NUMERIC_H
#define PLAIN_NUMERIC_H

#include "support/memory.h"

/* Adds the plain data of a piece to what its chain has had. False if it is damaged. */
bool plain_numeric_piece(const uint8_t *piece, size_t length, struct buffer *chain);

/* The bits of the float integer / 10^power. */
uint64_t plain_decimal(uint64_t integer, unsigned power, unsigned size);

/* The CRC of elements, as little-endian bytes. */
uint32_t plain_elements_crc(const uint64_t *elements, size_t count, unsigned size);

static inline uint64_t plain_wrap(uint64_t value, unsigned size)
{
    return size == 8 ? value : value % (UINT64_C(1) << 8 * size);
}

/* Zeros, to be freed. */
void *plain_array(size_t count, size_t size);

#endif
