/*
 * A fork of a Huffman tree, for all the bytes that pass it at once. A bitmap says which of them go
 * right. For example, the bitmap 0 1 1 0 1 splits `abcad` into `aa` and `bcd`, and merges those two
 * back. These kernels work in whole vectors, so each buffer needs ARENA_SLACK after it.
 */
#ifndef NUMERIC_KERNELS_FORKS_H
#define NUMERIC_KERNELS_FORKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How many of the first `count` bits are set. */
size_t bitmap_ones(const uint8_t *bitmap, size_t count);

/*
 * Takes each of `count` bytes from the side that its bit names. If `left_repeats`, the left side is
 * the one byte at `left`, over and over.
 */
void fork_merge(uint8_t *to, size_t count, const uint8_t *bitmap, const uint8_t *left,
                const uint8_t *right, bool left_repeats);

/*
 * Moves the bytes that are `bound` or more to `right`, and returns how many they are. The other
 * bytes close up in place if `keeps_left`, and are otherwise lost. The bound must not be 0. The
 * bits after the last in the bitmap become 0.
 */
size_t fork_split(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound, uint8_t *right,
                  bool keeps_left);

#endif
