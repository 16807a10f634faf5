#include "huffman/lengths.h"

#include <stdlib.h>
#include <string.h>

#include "base/compiler.h"
#include "huffman/package_merge.h"
#include "huffman/queue.h"

/*
 * Leaves are numbered by their symbols, and inner nodes from `symbol_count` up as they are made, so
 * `parents` needs room for twice that many. Returns the longest length.
 */
static unsigned grow_tree(struct queue leaves, uint32_t symbol_count, uint32_t *parents,
                          uint16_t *lengths)
{
    memset(lengths, 0, symbol_count * sizeof *lengths);
    if (leaves.size == 1)
        lengths[leaves.leaf->root] = 1;
    if (leaves.size <= 1)
        return (unsigned)leaves.size;

    uint32_t nodes = symbol_count;
    for (struct queue queue = leaves; queue.size > 1; nodes++) {
        const struct subtree a = queue_pop(&queue);
        const struct subtree b = queue_pop(&queue);
        parents[a.root] = parents[b.root] = nodes;
        queue_push(&queue, (struct subtree){a.weight + b.weight,
                                            MIN(a.smallest_symbol, b.smallest_symbol), nodes});
    }

    /*
     * A parent is made after its children, so one pass down from the root finds the depth of every
     * inner node. Each depth takes the place of the node's parent, which is no longer needed.
     */
    uint32_t *const depths = parents;
    depths[nodes - 1] = 0;
    for (uint32_t node = nodes - 1; node-- > symbol_count;)
        depths[node] = depths[parents[node]] + 1;
    for (size_t i = 0; i < leaves.size; i++) {
        const uint32_t symbol = leaves.leaf[i].root;
        lengths[symbol] = (uint16_t)(depths[parents[symbol]] + 1);
    }
    return lengths[leaves.leaf->root];
}

static int lengths_of_leaves(struct queue leaves, uint32_t symbol_count, unsigned limit,
                             uint16_t *lengths)
{
    if (limit > 0 && limit < package_merge_least_limit((uint32_t)leaves.size))
        return LENGTHS_LIMIT_TOO_SMALL;
    uint32_t *const parents = calloc((size_t)symbol_count + 1, 2 * sizeof *parents);
    if (!parents)
        return LENGTHS_NO_MEMORY;
    const unsigned longest = grow_tree(leaves, symbol_count, parents, lengths);
    free(parents);
    if (limit == 0 || longest <= limit)
        return (int)longest;
    if (!package_merge(leaves.leaf, leaves.size, limit, lengths))
        return LENGTHS_NO_MEMORY;
    return lengths[leaves.leaf->root];
}

int best_lengths(const uint64_t *counts, uint32_t symbol_count, unsigned limit, uint16_t *lengths)
{
    if (symbol_count == 0)
        return 0;
    const size_t subtrees = QUEUE_ROOM(symbol_count);
    struct subtree *const room =
        subtrees <= SIZE_MAX / sizeof *room ? malloc(subtrees * sizeof *room) : NULL;
    if (!room)
        return LENGTHS_NO_MEMORY;
    const int longest = lengths_of_leaves(queue_of_leaves(room, counts, symbol_count), symbol_count,
                                          limit, lengths);
    free(room);
    return longest;
}

void few_lengths(const uint64_t *counts, uint32_t symbol_count, uint16_t *lengths)
{
    struct subtree room[QUEUE_ROOM(SYMBOL_COUNT)];
    uint32_t parents[2 * SYMBOL_COUNT];
    memset(parents, 0, sizeof *parents * 2 * symbol_count);
    grow_tree(queue_of_leaves(room, counts, symbol_count), symbol_count, parents, lengths);
}

void huffman_lengths(const uint64_t counts[SYMBOL_COUNT], uint16_t lengths[SYMBOL_COUNT])
{
    few_lengths(counts, SYMBOL_COUNT, lengths);
}

void huffman_code(const uint64_t counts[SYMBOL_COUNT], struct code *code)
{
    uint16_t lengths[SYMBOL_COUNT];
    huffman_lengths(counts, lengths);
    code_from_lengths(code, lengths);
}
