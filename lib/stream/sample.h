/*
 * Choosing the code for a piece. A stream needs a good code, not the best, so counts may come from
 * a sample. Everything here is in integers, and alike on every machine.
 */
#ifndef STREAM_SAMPLE_H
#define STREAM_SAMPLE_H

#include <stddef.h>

#include "huffman/canonical.h"

/* A sample takes one byte in SAMPLE_SHARE, from SAMPLED_MAX_SIZE bytes at a time. */
enum { SAMPLE_SHARE = 8, SAMPLED_MAX_SIZE = 32 * 1024 };

/*
 * Adds estimates for SAMPLED_MAX_SIZE bytes to the counts. Returns the OR of all those bytes,
 * sampled or not, so a value with any other bit set surely does not occur.
 */
uint8_t sample_counts(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, uint64_t seed);

/*
 * Makes a code that is quick to decode, from counts that may be estimates, for `size` bytes. Every
 * value that has only bits of `possible` gets a codeword, since the sample may have missed it.
 */
void code_for_sample(const uint64_t counts[BYTE_VALUES], size_t size, uint8_t possible,
                     struct code *code);

#endif
