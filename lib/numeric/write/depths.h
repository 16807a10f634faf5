/*
 * Huffman's algorithm for the dozen or so groups of a string. huffman/lengths.h is the one to read,
 * and the one that settles ties as the archive format must. But it takes longer to start than a
 * short string may take in all.
 */
#ifndef NUMERIC_WRITE_DEPTHS_H
#define NUMERIC_WRITE_DEPTHS_H

#include <stddef.h>
#include <stdint.h>

enum { DEPTHS_MAX_COUNT = 257 };

/* Gives the depth of each leaf, which is 0 for a lone one. Each weight must be below 2^22. */
void depths_find(uint8_t *depths, const uint32_t *weights, size_t count);

#endif
