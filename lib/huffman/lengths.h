/*
 * Huffman's algorithm: from counts to the code lengths that make the text shortest. It joins the
 * two lightest subtrees until one tree is left, and a symbol's length is the depth of its leaf. In
 * `abracadabra` the counts are a:5 b:2 c:1 d:1 r:2. First c joins d, then b joins those two, then r
 * joins those three, and last a joins the rest. Each join puts its symbols one bit deeper, so the
 * lengths are a:1 r:2 b:3 c:4 d:4, and the eleven letters take 23 bits. Only the lengths are kept,
 * not the tree, because canonical.h deals out the codewords from them.
 */
#ifndef HUFFMAN_LENGTHS_H
#define HUFFMAN_LENGTHS_H

#include <stdint.h>

#include "huffman/canonical.h"

/*
 * For any number of symbols below 2^31. A symbol whose count is 0 gets length 0, and a lone symbol
 * length 1. The sum of the counts must fit in 64 bits. If Huffman's code has a codeword longer than
 * `limit`, these are package-merge's lengths instead; 0 sets no limit. Returns the longest length,
 * or one of these:
 */
enum { LENGTHS_NO_MEMORY = -1, LENGTHS_LIMIT_TOO_SMALL = -2 };
int best_lengths(const uint64_t *counts, uint32_t symbol_count, unsigned limit, uint16_t *lengths);

/* The same for up to SYMBOL_COUNT symbols, with no limit. It allocates nothing, and cannot fail. */
void few_lengths(const uint64_t *counts, uint32_t symbol_count, uint16_t *lengths);

/* The same for the archive's symbols. */
void huffman_lengths(const uint64_t counts[SYMBOL_COUNT], uint16_t lengths[SYMBOL_COUNT]);

/* The canonical code with those lengths. */
void huffman_code(const uint64_t counts[SYMBOL_COUNT], struct code *code);

#endif
