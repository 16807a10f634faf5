/*
 * The priority queue of Huffman's algorithm, which hands out the lightest subtree first. For
 * `abracadabra` it starts with five leaves, sorted once by count: c:1 d:1 b:2 r:2 a:5. The
 * algorithm pops two subtrees and pushes their union, so it pushes cd:2, bcd:4, bcdr:6 and
 * abcdr:11. Each is made of heavier parts than the one before, so these arrive in order and need no
 * heap: they wait in a second list, and a pop takes the lighter of the two lists' heads. Between
 * equal weights, the subtree with the smallest symbol goes first. That is why b:2 comes before
 * cd:2, and cd:2 before r:2. The bytes of every archive depend on that rule.
 */
#ifndef HUFFMAN_QUEUE_H
#define HUFFMAN_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct subtree {
    uint64_t weight;
    uint32_t smallest_symbol;
    uint32_t root;
};

/* Ends each list, since it comes after any real subtree. */
#define QUEUE_LAST ((struct subtree){UINT64_MAX, UINT32_MAX, 0})

/* How many subtrees the two lists can come to. */
#define QUEUE_ROOM(symbol_count) (2 * ((size_t)(symbol_count) + 1))

struct queue {
    size_t size;
    struct subtree *leaf, *pushed; /* the head of each list */
    struct subtree *end;           /* of those pushed */
};

/*
 * Makes a queue in `room`, with a leaf for each count above 0. A leaf's root is its symbol. The
 * leaves lie in order, from `leaf` on.
 */
struct queue queue_of_leaves(struct subtree *room, const uint64_t *counts, uint32_t symbol_count);

/* Without short circuits, because no branch predictor can guess the answer. */
static inline bool subtree_precedes(const struct subtree *a, const struct subtree *b)
{
    const bool lighter = a->weight < b->weight;
    const bool tied = a->weight == b->weight;
    const bool smaller = a->smallest_symbol < b->smallest_symbol;
    return lighter | (tied & smaller);
}

/*
 * Takes the union of the two subtrees popped last. Ties arrive in order too: two unions weigh the
 * same only if all four parts do, and those parts were popped by their smallest symbols.
 */
static inline void queue_push(struct queue *queue, struct subtree subtree)
{
    *queue->end++ = subtree;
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
