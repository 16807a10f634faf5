/*
 * Each level of the tree, from the deepest up, has a list sorted by weight: every symbol, merged
 * with packages that are pairs from the list below. The best code of n symbols takes the first
 * 2n - 2 items of the top list, and a symbol's length is the number of levels it is taken at.
 */
#include "huffman/package_merge.h"

#include <stdbool.h>
#include <string.h>

#include "huffman/queue.h"
#include "huffman/uint128.h"

enum { MOST_ITEMS = 2 * SYMBOL_COUNT };

struct leaves {
    size_t count;
    struct subtree lightest_first[SYMBOL_COUNT + 1];
};

struct list {
    size_t size;
    struct uint128 weights[MOST_ITEMS];
};

unsigned package_merge_least_limit(unsigned symbols)
{
    unsigned limit = 1;
    while (1U << limit < symbols)
        limit++;
    return limit;
}

/* Replaces a level's list with that of the level above, and notes which items are packages. */
static void climb(struct list *list, const struct leaves *leaves, bool is_package[MOST_ITEMS])
{
    const struct list below = *list;
    size_t leaf = 0;
    size_t pair = 0;
    for (list->size = 0; leaf < leaves->count || pair + 1 < below.size; list->size++) {
        struct uint128 weight = {UINT64_MAX, UINT64_MAX};
        if (pair + 1 < below.size)
            weight = uint128_add(below.weights[pair], below.weights[pair + 1]);
        is_package[list->size] =
            leaf == leaves->count ||
            uint128_less(weight, uint128_from(leaves->lightest_first[leaf].weight));
        if (is_package[list->size])
            pair += 2;
        else
            weight = uint128_from(leaves->lightest_first[leaf++].weight);
        list->weights[list->size] = weight;
    }
}

void package_merge_lengths(const uint64_t counts[SYMBOL_COUNT], unsigned limit,
                           uint16_t lengths[SYMBOL_COUNT])
{
    struct leaves leaves = {0};
    leaves.count = queue_sort_leaves(leaves.lightest_first, counts);

    bool is_package[CODE_MAX_LENGTH][MOST_ITEMS] = {{false}};
    struct list list = {0};
    for (unsigned level = limit; level-- > 0;)
        climb(&list, &leaves, is_package[level]);

    memset(lengths, 0, SYMBOL_COUNT * sizeof *lengths);
    size_t taken = 2 * leaves.count - 2;
    for (unsigned level = 0; level < limit; level++) {
        size_t leaf = 0;
        for (size_t item = 0; item < taken; item++)
            if (!is_package[level][item])
                lengths[leaves.lightest_first[leaf++].root]++;
        taken = 2 * (taken - leaf);
    }
}
