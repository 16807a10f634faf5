/* The counting kernel for AVX-512. */
#ifndef CODEC_KERNELS_HISTOGRAM_PLANES_H
#define CODEC_KERNELS_HISTOGRAM_PLANES_H

#include <stddef.h>
#include <stdint.h>

#include "base/compiler.h"
#include "huffman/symbol.h"

#if HAVE_X86_KERNELS
/* Adds to the counts. */
void histogram_planes(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size);
#endif

#endif
