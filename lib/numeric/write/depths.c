/* No branch here depends on a weight, since a wrong guess costs as much as a whole step. */
#include "numeric/write/depths.h"

#include <stdbool.h>

#include "base/compiler.h"

/* A leaf's place is the number of lighter ones, which the compiler counts with vectors. */
static void find_places(uint16_t *places, const uint32_t *weights, size_t count)
{
    enum { WAYS = 4, INDEX_BITS = 9 };
    int32_t keys[DEPTHS_MAX_COUNT + WAYS];
    for (size_t i = 0; i < count; i++)
        keys[i] = (int32_t)(weights[i] << INDEX_BITS | (DEPTHS_MAX_COUNT - i));
    for (size_t way = 0; way < WAYS; way++)
        keys[count + way] = INT32_MAX;
    for (size_t i = 0; i < count; i++) {
        int32_t lighter[WAYS] = {0};
        for (size_t other = 0; other < count; other += WAYS)
            for (size_t way = 0; way < WAYS; way++)
                lighter[way] += keys[other + way] < keys[i];
        places[i] = (uint16_t)(lighter[0] + lighter[1] + lighter[2] + lighter[3]);
    }
}

/* Leaves and forks wait in two queues, each in order of weight, as in huffman/queue.h. */
void depths_find(uint8_t *depths, const uint32_t *weights, size_t count)
{
    if (count < 2) {
        depths[0] = 0;
        return;
    }
    uint16_t places[DEPTHS_MAX_COUNT];
    uint32_t leaves[DEPTHS_MAX_COUNT + 1], forks[DEPTHS_MAX_COUNT];
    find_places(places, weights, count);
    for (size_t i = 0; i < count; i++)
        leaves[places[i]] = weights[i];
    leaves[count] = UINT32_MAX;

    /* The head of each queue is given a parent. The head that is not taken gets another later. */
    uint16_t leaf_parents[DEPTHS_MAX_COUNT + 1], fork_parents[DEPTHS_MAX_COUNT];
    const size_t root = count - 2;
    for (size_t made = 0, leaf = 0, fork = 0; made <= root; made++) {
        uint32_t sum = 0;
        forks[made] = UINT32_MAX;
        UNROLLED
        for (unsigned side = 0; side < 2; side++) {
            const bool takes_leaf = leaves[leaf] <= forks[fork];
            sum += MIN(leaves[leaf], forks[fork]);
            leaf_parents[leaf] = fork_parents[fork] = (uint16_t)made;
            leaf += takes_leaf;
            fork += !takes_leaf;
        }
        forks[made] = sum;
    }

    uint8_t fork_depths[DEPTHS_MAX_COUNT];
    fork_depths[root] = 0;
    for (size_t fork = root; fork-- > 0;)
        fork_depths[fork] = (uint8_t)(fork_depths[fork_parents[fork]] + 1);
    for (size_t i = 0; i < count; i++)
        depths[i] = (uint8_t)(fork_depths[leaf_parents[places[i]]] + 1);
}
