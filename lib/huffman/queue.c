#include "huffman/queue.h"

enum { DIGIT_BITS = 6, DIGIT_VALUES = 1 << DIGIT_BITS, FEW_LEAVES = 32 };

/* One pass of a radix sort, which keeps the order of ties. */
static void sort_by_digit(struct subtree *to, const struct subtree *from, size_t size,
                          unsigned shift)
{
    uint32_t places[DIGIT_VALUES] = {0};
    for (size_t i = 0; i < size; i++)
        places[(from[i].weight >> shift) % DIGIT_VALUES]++;
    for (uint32_t digit = 0, sum = 0; digit < DIGIT_VALUES; digit++) {
        const uint32_t count = places[digit];
        places[digit] = sum;
        sum += count;
    }
    for (size_t i = 0; i < size; i++)
        to[places[(from[i].weight >> shift) % DIGIT_VALUES]++] = from[i];
}

/*
 * For a few light leaves, this is quicker than even one pass of the radix sort. A leaf's key is its
 * weight and then its index, so no two are equal. Its place is the number of smaller keys, which
 * can be counted four at a time and without a branch.
 */
static void sort_few(struct subtree *to, const struct subtree *from, size_t size)
{
    enum { WAYS = 4 };
    int32_t keys[FEW_LEAVES + WAYS];
    for (size_t i = 0; i < size; i++)
        keys[i] = (int32_t)(from[i].weight * FEW_LEAVES + i);
    for (size_t way = 0; way < WAYS; way++)
        keys[size + way] = INT32_MAX;
    for (size_t i = 0; i < size; i++) {
        int32_t before[WAYS] = {0};
        for (size_t other = 0; other < size; other += WAYS)
            for (size_t way = 0; way < WAYS; way++)
                before[way] += keys[other + way] < keys[i];
        to[before[0] + before[1] + before[2] + before[3]] = from[i];
    }
}

struct queue queue_of_leaves(struct subtree *room, const uint64_t *counts, uint32_t symbol_count)
{
    struct subtree *leaves = room;
    uint64_t any = 0;
    size_t size = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        const uint64_t count = counts[symbol];
        leaves[size].weight = count;
        leaves[size].root = symbol;
        size += count > 0;
        any |= count;
    }
    for (size_t i = 0; i < size; i++)
        leaves[i].smallest_symbol = leaves[i].root;

    struct subtree *other = room + size + 1;
    if (size <= FEW_LEAVES && any < INT32_MAX / FEW_LEAVES) {
        sort_few(other, leaves, size);
        other[size] = leaves[0] = QUEUE_LAST;
        return (struct queue){size, other, leaves, leaves};
    }
    /* The radix sort goes to and fro between the two lists. */
    for (unsigned shift = 0; any > 0; any >>= DIGIT_BITS, shift += DIGIT_BITS) {
        struct subtree *const sorted = other;
        sort_by_digit(sorted, leaves, size, shift);
        other = leaves;
        leaves = sorted;
    }
    leaves[size] = other[0] = QUEUE_LAST;
    return (struct queue){size, leaves, other, other};
}
