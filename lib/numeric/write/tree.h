/*
 * The Huffman tree for one string. Values whose codewords are equally long share leaves, in groups
 * of up to 16, so that most bytes pass few forks. Each value has a rank, which is its place from
 * left to right. So a fork is one comparison of ranks.
 */
#ifndef NUMERIC_WRITE_TREE_H
#define NUMERIC_WRITE_TREE_H

#include "numeric/write/census.h"

struct string_node {
    uint8_t kind;       /* of its string. A stored one is the escape, for rare values */
    uint8_t first_rank; /* of the values below it */
    uint16_t right;     /* a fork's right child; the left one comes next after the fork */
};

struct string_tree {
    unsigned height; /* the most strings that lie within each other, apart from coded bitmaps */
    struct string_node nodes[2 * SYMBOL_COUNT];
    uint8_t ranks[BYTE_VALUES];       /* by value */
    uint8_t values[BYTE_VALUES + 16]; /* by rank, with room to add a whole table at the end */
};

/*
 * The bytes must not all be equal. False if they are better stored, since no tree seems to save
 * `least_saving` of them.
 */
bool tree_build(struct string_tree *tree, const struct census *census, const uint8_t *bytes,
                size_t size, size_t least_saving);

#endif
