/* The counting kernels in plain C. */
#ifndef CODEC_KERNELS_HISTOGRAM_SCALAR_H
#define CODEC_KERNELS_HISTOGRAM_SCALAR_H

#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

enum { HISTOGRAM_SCALAR_MAX_SIZE = 1024 * 1024 - 1 };

/* Adds to the counts. */
void histogram_scalar(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size);

#endif
