/* Counting bytes. */
#ifndef CODEC_ENCODE_HISTOGRAM_H
#define CODEC_ENCODE_HISTOGRAM_H

#include "huffman/symbol.h"
#include "io/workers.h"

/* Adds to the counts. `size` is at most CHUNK_MAX_SIZE. */
void histogram_add(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size);

/* Adds a whole source to the counts, and passes it on to `copy`. */
bool histogram_add_source(uint64_t counts[BYTE_VALUES], struct source *source,
                          struct workers *workers, struct sink copy, struct error *error);

#endif
