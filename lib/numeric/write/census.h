/* How often each value occurs in a string, or in a sample of it. */
#ifndef NUMERIC_WRITE_CENSUS_H
#define NUMERIC_WRITE_CENSUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

struct census {
    uint64_t counts[BYTE_VALUES];
    bool is_sampled;
};

void census_take(struct census *census, const uint8_t *bytes, size_t size);

/*
 * Makes a census of counts that the caller has already. `scale` is 1 if the counts are exact. If
 * they are a sample's, it is the factor by which they have been multiplied.
 */
void census_of_counts(struct census *census, const uint64_t counts[BYTE_VALUES], unsigned scale);

#endif
