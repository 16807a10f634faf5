/*
 * The priority queue of Huffman's algorithm: subtrees, lightest first. The leaves are sorted once.
 * What is pushed later comes nearly in order, so it has a sorted list of its own.
 */
#ifndef HUFFMAN_QUEUE_H
#define HUFFMAN_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

/* Equal weights are ordered by smallest symbol. The bytes of every archive depend on that. */
struct subtree {
    uint64_t weight;
    uint32_t smallest_symbol;
    uint32_t root;
};

/* Ends each list, since it comes after any real subtree. */
#define QUEUE_LAST ((struct subtree){UINT64_MAX, UINT32_MAX, 0})

/* The lists are kept apart from struct queue, so that the struct can stay in registers. */
struct queue_room {
    struct subtree leaves[SYMBOL_COUNT + 1], pushed[SYMBOL_COUNT + 1];
};

struct queue {
    size_t size;
    struct subtree *leaf, *pushed; /* the first of each list */
    struct subtree *end;           /* of those pushed */
};

/* Lists a leaf, whose root is its symbol, for each count above 0. Returns how many. */
size_t queue_sort_leaves(struct subtree *leaves, const uint64_t counts[SYMBOL_COUNT]);

static inline struct queue queue_of_leaves(struct queue_room *room,
                                           const uint64_t counts[SYMBOL_COUNT])
{
    room->pushed[0] = QUEUE_LAST;
    return (struct queue){queue_sort_leaves(room->leaves, counts), room->leaves, room->pushed,
                          room->pushed};
}

/* Without short circuits, because no branch predictor can guess the answer. */
static inline bool subtree_precedes(const struct subtree *a, const struct subtree *b)
{
    const bool lighter = a->weight < b->weight;
    const bool tied = a->weight == b->weight;
    const bool smaller = a->smallest_symbol < b->smallest_symbol;
    return lighter | (tied & smaller);
}

/* There may be SYMBOL_COUNT pushes in all. */
static inline void queue_push(struct queue *queue, struct subtree subtree)
{
    struct subtree *hole = queue->end++;
    for (; hole > queue->pushed && subtree_precedes(&subtree, hole - 1); hole--)
        hole[0] = hole[-1];
    *hole = subtree;
    *queue->end = QUEUE_LAST;
    queue->size++;
}

/* Removes the lightest subtree. The queue must not be empty. */
static inline struct subtree queue_pop(struct queue *queue)
{
    const bool was_pushed = subtree_precedes(queue->pushed, queue->leaf);
    const struct subtree *const lightest = was_pushed ? queue->pushed : queue->leaf;
    queue->pushed += was_pushed;
    queue->leaf += !was_pushed;
    queue->size--;
    return *lightest;
}

#endif
