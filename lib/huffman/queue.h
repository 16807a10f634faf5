/*
 * The priority queue of Huffman's algorithm: subtrees, lightest first. The leaves are sorted once.
 * What is pushed later comes nearly in order, so it has a sorted list of its own.
 */
#ifndef HUFFMAN_QUEUE_H
#define HUFFMAN_QUEUE_H

#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

/* Equal weights are ordered by smallest symbol. The bytes of every archive depend on that. */
struct subtree {
    uint64_t weight;
    uint32_t smallest_symbol;
    uint32_t root;
};

struct sorted_list {
    size_t first, end;
    struct subtree items[SYMBOL_COUNT + 1]; /* after the last comes one that follows any other */
};

struct queue {
    size_t size;
    struct sorted_list lists[2];
};

/* Fills it with a leaf, whose root is its symbol, for each count above 0. */
void queue_init(struct queue *queue, const uint64_t counts[SYMBOL_COUNT]);

/* There may be SYMBOL_COUNT pushes in all. */
void queue_push(struct queue *queue, struct subtree subtree);

/* Removes the lightest subtree. The queue must not be empty. */
struct subtree queue_pop(struct queue *queue);

#endif
