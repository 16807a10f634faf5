#include "huffman/queue.h"

#include <stdbool.h>

enum { LEAVES, PUSHED };
enum { DIGIT_BITS = 6, DIGIT_VALUES = 1 << DIGIT_BITS };

#define LAST_OF_ALL ((struct subtree){UINT64_MAX, UINT32_MAX, 0})

/* Without short circuits, because no branch predictor can guess the answer. */
static bool precedes(const struct subtree *a, const struct subtree *b)
{
    const bool lighter = a->weight < b->weight;
    const bool tied = a->weight == b->weight;
    const bool smaller = a->smallest_symbol < b->smallest_symbol;
    return lighter | (tied & smaller);
}

/* One pass of a radix sort, which keeps the order of ties. */
static void sort_by_digit(uint16_t *to, const uint16_t *from, size_t size, const uint64_t *counts,
                          unsigned shift)
{
    uint32_t places[DIGIT_VALUES] = {0};
    for (size_t i = 0; i < size; i++)
        places[(counts[from[i]] >> shift) % DIGIT_VALUES]++;
    for (uint32_t digit = 0, sum = 0; digit < DIGIT_VALUES; digit++) {
        const uint32_t count = places[digit];
        places[digit] = sum;
        sum += count;
    }
    for (size_t i = 0; i < size; i++)
        to[places[(counts[from[i]] >> shift) % DIGIT_VALUES]++] = from[i];
}

void queue_init(struct queue *queue, const uint64_t counts[SYMBOL_COUNT])
{
    uint16_t orders[2][SYMBOL_COUNT] = {{0}};
    uint64_t any = 0;
    size_t size = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        orders[0][size] = (uint16_t)symbol;
        size += counts[symbol] > 0;
        any |= counts[symbol];
    }
    unsigned pass = 0;
    for (; any > 0; any >>= DIGIT_BITS, pass++)
        sort_by_digit(orders[(pass + 1) % 2], orders[pass % 2], size, counts, pass * DIGIT_BITS);

    struct sorted_list *const leaves = &queue->lists[LEAVES];
    for (size_t i = 0; i < size; i++) {
        const uint16_t symbol = orders[pass % 2][i];
        leaves->items[i] = (struct subtree){counts[symbol], symbol, symbol};
    }
    leaves->items[size] = queue->lists[PUSHED].items[0] = LAST_OF_ALL;
    leaves->first = queue->lists[PUSHED].first = queue->lists[PUSHED].end = 0;
    leaves->end = queue->size = size;
}

void queue_push(struct queue *queue, struct subtree subtree)
{
    struct sorted_list *const list = &queue->lists[PUSHED];
    size_t hole = list->end++;
    for (; hole > list->first && precedes(&subtree, &list->items[hole - 1]); hole--)
        list->items[hole] = list->items[hole - 1];
    list->items[hole] = subtree;
    list->items[list->end] = LAST_OF_ALL;
    queue->size++;
}

struct subtree queue_pop(struct queue *queue)
{
    struct sorted_list *const lists = queue->lists;
    const struct subtree *const leaf = &lists[LEAVES].items[lists[LEAVES].first];
    const struct subtree *const pushed = &lists[PUSHED].items[lists[PUSHED].first];
    const bool takes_pushed = precedes(pushed, leaf);
    lists[LEAVES].first += !takes_pushed;
    lists[PUSHED].first += takes_pushed;
    queue->size--;
    return *(takes_pushed ? pushed : leaf);
}
