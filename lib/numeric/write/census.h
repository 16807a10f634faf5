/* How often each value occurs in a string, or in a sample of it. */
#ifndef NUMERIC_WRITE_CENSUS_H
#define NUMERIC_WRITE_CENSUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

/* The counts are short and signed, because even the plainest vectors multiply and compare those. */
struct census {
    _Alignas(64) int16_t counts[BYTE_VALUES]; /* their sum fits that type too */
    bool is_sampled;                          /* so a value may occur although its count is 0 */
};

void census_take(struct census *census, const uint8_t *bytes, size_t size);

/*
 * Makes a census of counts that the caller has already. `scale` is 1 if the counts are exact. If
 * they are a sample's, it is the factor by which they have been multiplied.
 */
void census_of_counts(struct census *census, const uint64_t counts[BYTE_VALUES], unsigned scale);

#endif
