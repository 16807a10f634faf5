/*
 * Package-merge (Larmore and Hirschberg): the best code lengths under a limit on the longest. Each
 * level of the tree, from the deepest up, has a list sorted by weight: every symbol, merged with
 * packages, which are the pairs of the list below. For `abracadabra` within 3 bits, with packages
 * in brackets:
 *
 *     level 3    c:1 d:1 b:2 r:2 a:5
 *     level 2    c:1 d:1 b:2 r:2 [2] [4] a:5
 *     level 1    c:1 d:1 b:2 r:2 [2] [4] a:5 [6]
 *
 * The best code of n symbols takes the first 2n - 2 items of the top list, here all 8. To take a
 * package is to take its pair from the list below, so 6 items are taken at level 2, and 4 at level
 * 3. A symbol's length is the number of levels at which it is taken: 1 for a, and 3 for the others.
 */
#ifndef HUFFMAN_PACKAGE_MERGE_H
#define HUFFMAN_PACKAGE_MERGE_H

#include "huffman/queue.h"

/* The smallest limit under which that many symbols can all have a code. */
unsigned package_merge_least_limit(uint32_t symbols);

/*
 * Sets the length of each leaf's symbol, making a complete code. There must be at least two leaves,
 * lightest first, and the limit at least package_merge_least_limit. False if memory is short.
 */
bool package_merge(const struct subtree *leaves, size_t leaf_count, unsigned limit,
                   uint16_t *lengths);

#endif
