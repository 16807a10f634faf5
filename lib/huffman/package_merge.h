/* Package-merge (Larmore and Hirschberg): the best code lengths under a limit on the longest. */
#ifndef HUFFMAN_PACKAGE_MERGE_H
#define HUFFMAN_PACKAGE_MERGE_H

#include <stdint.h>

#include "huffman/symbol.h"

/* The smallest limit under which that many symbols can all have a code. */
unsigned package_merge_least_limit(unsigned symbols);

/*
 * At least two counts must be above 0, and the limit between package_merge_least_limit and
 * CODE_MAX_LENGTH. The code is complete.
 */
void package_merge_lengths(const uint64_t counts[SYMBOL_COUNT], unsigned limit,
                           uint16_t lengths[SYMBOL_COUNT]);

#endif
