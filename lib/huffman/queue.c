#include "huffman/queue.h"

enum { DIGIT_BITS = 6, DIGIT_VALUES = 1 << DIGIT_BITS };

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

size_t queue_sort_leaves(struct subtree *leaves, const uint64_t counts[SYMBOL_COUNT])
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

    for (size_t i = 0; i < size; i++) {
        const uint16_t symbol = orders[pass % 2][i];
        leaves[i] = (struct subtree){counts[symbol], symbol, symbol};
    }
    leaves[size] = QUEUE_LAST;
    return size;
}
