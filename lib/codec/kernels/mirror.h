/*
 * A stream whose bytes fill from bit 7 is the usual stream with every byte mirrored. Mirroring at
 * the edge lets one set of kernels serve both.
 */
#ifndef CODEC_KERNELS_MIRROR_H
#define CODEC_KERNELS_MIRROR_H

#include <stddef.h>
#include <stdint.h>

/* Reverses the bits of each byte, in place. */
void mirror_bytes(uint8_t *bytes, size_t size);

#endif
