/* The priority queue of Huffman's algorithm: a binary heap of subtrees, lightest first. */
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

struct queue {
    size_t size;
    struct subtree heap[SYMBOL_COUNT];
};

/* The queue must not be full. */
void queue_push(struct queue *queue, struct subtree subtree);

/* Removes the lightest subtree. The queue must not be empty. */
struct subtree queue_pop(struct queue *queue);

#endif
