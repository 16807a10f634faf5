/*
 * A fork of a Huffman tree, for all the bytes that pass it at once. A bitmap says which of them go
 * right. These kernels work in whole vectors, so each buffer needs ARENA_SLACK after it, unless a
 * comment asks for less.
 */
#ifndef NUMERIC_KERNELS_FORKS_H
#define NUMERIC_KERNELS_FORKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How many of the first `count` bits are set. Reads up to 8 bytes past them. */
size_t bitmap_ones(const uint8_t *bitmap, size_t count);

/* Takes each of `count` bytes from the side that its bit names. Reads up to 64 past each input. */
void fork_merge(uint8_t *to, size_t count, const uint8_t *bitmap, const uint8_t *left,
                const uint8_t *right);

/*
 * Moves the bytes that are `bound` or more to `right`, and returns how many they are. The others
 * close up in place, if they are to be kept. The bound must not be 0.
 */
size_t fork_split(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound, uint8_t *right,
                  bool keeps_left);

#endif
