#include "huffman/lengths.h"

#include "huffman/queue.h"

/* Leaves are numbered by their symbols, and inner nodes from SYMBOL_COUNT up as they are made. */
enum { NODE_COUNT = 2 * SYMBOL_COUNT };

void huffman_lengths(const uint64_t counts[SYMBOL_COUNT], uint16_t lengths[SYMBOL_COUNT])
{
    struct queue_room room;
    struct queue queue = queue_of_leaves(&room, counts);

    uint16_t parent[NODE_COUNT] = {0};
    uint16_t nodes = SYMBOL_COUNT;
    while (queue.size > 1) {
        const struct subtree a = queue_pop(&queue);
        const struct subtree b = queue_pop(&queue);
        const uint32_t smallest =
            a.smallest_symbol < b.smallest_symbol ? a.smallest_symbol : b.smallest_symbol;
        parent[a.root] = parent[b.root] = nodes;
        queue_push(&queue, (struct subtree){a.weight + b.weight, smallest, nodes++});
    }

    /* A parent is made after its children, so one pass down from the root finds every depth. */
    uint16_t depth[NODE_COUNT] = {0};
    for (int node = nodes - 2; node >= SYMBOL_COUNT; node--)
        depth[node] = (uint16_t)(depth[parent[node]] + 1);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        lengths[symbol] = (uint16_t)(counts[symbol] > 0 ? depth[parent[symbol]] + 1 : 0);
}

void huffman_code(const uint64_t counts[SYMBOL_COUNT], struct code *code)
{
    uint16_t lengths[SYMBOL_COUNT];
    huffman_lengths(counts, lengths);
    code_from_lengths(code, lengths);
}
