/* Huffman's algorithm: from counts to the code lengths that make the text shortest. */
#ifndef HUFFMAN_LENGTHS_H
#define HUFFMAN_LENGTHS_H

#include <stdint.h>

#include "huffman/canonical.h"

/*
 * A symbol whose count is 0 gets length 0, and a lone symbol length 1. The sum of the counts must
 * fit in 64 bits.
 */
void huffman_lengths(const uint64_t counts[SYMBOL_COUNT], uint16_t lengths[SYMBOL_COUNT]);

/* The canonical code with those lengths. */
void huffman_code(const uint64_t counts[SYMBOL_COUNT], struct code *code);

#endif
