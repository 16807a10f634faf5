/*
 * The steps between an array of numbers and its byte planes. Plane k of a given width holds the
 * bytes at k, k + width, k + 2 width and so on. No two buffers may overlap unless they are one.
 */
#ifndef CODEC_KERNELS_PLANES_H
#define CODEC_KERNELS_PLANES_H

#include <stddef.h>
#include <stdint.h>

static inline size_t plane_size(size_t size, unsigned width, unsigned plane)
{
    return size / width + (plane < size % width);
}

void planes_split(uint8_t *const *planes, const uint8_t *bytes, size_t size, unsigned width);
void planes_join(uint8_t *bytes, const uint8_t *const *planes, size_t size, unsigned width);

/* Each rotates the bytes by one bit, as a single little-endian number. */
void rotate_left(uint8_t *to, const uint8_t *from, size_t size);
void rotate_right(uint8_t *bytes, size_t size);

/* Replaces each byte by itself less the one before it. The one before the first counts as 0. */
void take_differences(uint8_t *bytes, size_t size);

/* The reverse. */
void sum_differences(uint8_t *to, const uint8_t *from, size_t size);

/*
 * How unlike two stretches are: a sum of 0 to 64 for each byte. The top bit of a byte, which is
 * often a sign, is ignored.
 */
uint32_t byte_distance(const uint8_t *a, const uint8_t *b, size_t size);

#endif
