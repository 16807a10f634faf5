/*
 * The Huffman tree for one string. Values whose codewords are equally long share a leaf, which is a
 * table of up to 16, so that most bytes pass few forks. Each value has a rank, which is its place
 * in the tree from left to right. So a fork is one comparison of ranks.
 */
#ifndef NUMERIC_WRITE_TREE_H
#define NUMERIC_WRITE_TREE_H

#include "numeric/write/census.h"

struct string_node {
    uint8_t kind;       /* of its string. A stored string is the escape, for the rare values */
    uint8_t first_rank; /* of the values below it */
    uint16_t right;     /* a fork's right child; the left child comes straight after the fork */
};

struct string_tree {
    unsigned height; /* how deep its strings nest, unless a bitmap is coded again */
    struct string_node nodes[2 * BYTE_VALUES];
    uint8_t ranks[BYTE_VALUES];  /* by value */
    uint8_t values[BYTE_VALUES]; /* by rank */
};

/* Bytes to be coded: a plane of a column, or the bits of a node within another string. */
struct plane {
    const uint8_t *bytes;
    size_t size;
    size_t least_saving;         /* it is stored unless a code saves this many bytes */
    const struct census *census; /* or NULL, to have one taken */
};

enum { TREE_LEAST_SIZE = 16 };

/*
 * The plane must have TREE_LEAST_SIZE bytes, which are not all equal. False if it is better stored,
 * since no tree seems to save enough.
 */
bool tree_build(struct string_tree *tree, struct plane plane);

#endif
