#include "huffman/queue.h"

#include <stdbool.h>

/* Without short circuits, because no branch predictor can guess the answer. */
static bool precedes(const struct subtree *a, const struct subtree *b)
{
    const bool lighter = a->weight < b->weight;
    const bool tied = a->weight == b->weight;
    const bool smaller = a->smallest_symbol < b->smallest_symbol;
    return lighter | (tied & smaller);
}

static void sift_up(struct queue *queue, size_t hole, struct subtree subtree)
{
    while (hole > 0 && precedes(&subtree, &queue->heap[(hole - 1) / 2])) {
        queue->heap[hole] = queue->heap[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    queue->heap[hole] = subtree;
}

void queue_push(struct queue *queue, struct subtree subtree)
{
    sift_up(queue, queue->size++, subtree);
}

struct subtree queue_pop(struct queue *queue)
{
    const struct subtree lightest = queue->heap[0];
    const size_t last = --queue->size;
    size_t hole = 0;
    for (size_t child = 1; child < last; child = 2 * hole + 1) {
        child += precedes(&queue->heap[child + 1], &queue->heap[child]) & (child + 1 < last);
        queue->heap[hole] = queue->heap[child];
        hole = child;
    }
    sift_up(queue, hole, queue->heap[last]);
    return lightest;
}
