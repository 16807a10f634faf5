/*
 * To compare two names is to miss the cache twice, and a million names take twenty million
 * comparisons. So each symbol gets a number to be sorted by, its key, which holds the first seven
 * bytes of its name. Only names that agree in those are looked at again, for their next seven.
 */
#include "huffman/name_order.h"

#include <stdlib.h>

enum {
    KEY_BYTES = 7,
    DIGIT_BITS = 8,
    DIGIT_VALUES = 1 << DIGIT_BITS,
    FEW_ITEMS = 32, /* are sorted by insertion */
};

struct item {
    uint64_t key;
    uint32_t symbol;
};

/* Some items whose names agree up to `offset`, and as much room again for sorting them. */
struct span {
    struct item *items, *spare;
    size_t count, offset;
};

/*
 * The key's high seven bytes are the name's, from `offset` on. Its low byte is how many bytes the
 * name has left, or 8 if more. So a name sorts before any longer name that starts with it, and two
 * names get the same key only if both go on past these seven bytes.
 */
static uint64_t text_key(struct symbol_name name, size_t offset)
{
    const struct symbol_name rest = {name.bytes + offset, name.size - offset};
    const uint64_t head = symbol_name_padded_head(rest);
    uint64_t key = 0;
    UNROLLED
    for (size_t i = 0; i < KEY_BYTES; i++)
        key = key << 8 | ((const uint8_t *)&head)[i];
    return key << 8 | MIN(rest.size, KEY_BYTES + 1);
}

static void sort_by_insertion(struct span span)
{
    for (size_t i = 1; i < span.count; i++) {
        const struct item item = span.items[i];
        size_t hole = i;
        for (; hole > 0 && item.key < span.items[hole - 1].key; hole--)
            span.items[hole] = span.items[hole - 1];
        span.items[hole] = item;
    }
}

static struct span part_of(struct span span, size_t start, size_t end)
{
    return (struct span){span.items + start, span.spare + start, end - start, span.offset};
}

/* A radix sort, from the highest bit in which any keys differ. It recurses at most eight deep. */
static void sort_by_key(struct span span)
{
    if (span.count <= FEW_ITEMS) {
        sort_by_insertion(span);
        return;
    }
    uint64_t differences = 0;
    bool is_sorted = true;
    for (size_t i = 1; i < span.count; i++) {
        differences |= span.items[i].key ^ span.items[0].key;
        is_sorted &= span.items[i - 1].key <= span.items[i].key;
    }
    if (is_sorted)
        return;

    const unsigned shift = MAX(bit_length(differences), DIGIT_BITS) - DIGIT_BITS;
    uint32_t ends[DIGIT_VALUES] = {0};
    for (size_t i = 0; i < span.count; i++)
        ends[(span.items[i].key >> shift) % DIGIT_VALUES]++;
    for (uint32_t digit = 0, start = 0; digit < DIGIT_VALUES; digit++) {
        const uint32_t count = ends[digit];
        ends[digit] = start;
        start += count;
    }
    for (size_t i = 0; i < span.count; i++)
        span.spare[ends[(span.items[i].key >> shift) % DIGIT_VALUES]++] = span.items[i];
    memcpy(span.items, span.spare, span.count * sizeof *span.items);
    for (uint32_t digit = 0, start = 0; digit < DIGIT_VALUES; start = ends[digit++])
        if (ends[digit] - start > 1)
            sort_by_key(part_of(span, start, ends[digit]));
}

/* The longest name makes this recurse under 600 deep, in small frames. */
static void sort_by_name(const struct alphabet *alphabet, struct span span)
{
    for (struct item *item = span.items; item < span.items + span.count; item++)
        item->key = text_key(alphabet_name(alphabet, item->symbol), span.offset);
    sort_by_key(span);
    span.offset += KEY_BYTES;
    for (size_t start = 0, end = 1; start < span.count; start = end++) {
        while (end < span.count && span.items[end].key == span.items[start].key)
            end++;
        if (end - start > 1)
            sort_by_name(alphabet, part_of(span, start, end));
    }
}

bool name_order_find(const struct alphabet *alphabet, uint32_t *order)
{
    struct item *const items = calloc(2 * (size_t)alphabet->size + 1, sizeof *items);
    if (!items)
        return false;
    const struct span all = {items, items + alphabet->size, alphabet->size, 0};

    size_t integers = 0;
    size_t texts = 0;
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++) {
        const struct symbol_name name = alphabet_name(alphabet, symbol);
        int64_t value = 0;
        if (symbol_name_is_integer(name, &value))
            items[integers++] = (struct item){(uint64_t)value + (UINT64_C(1) << 63), symbol};
        else if (name.size > 0)
            order[texts++] = symbol;
        else
            items[all.count - 1].symbol = symbol;
    }
    for (size_t i = 0; i < texts; i++)
        items[integers + i].symbol = order[i];
    sort_by_key(part_of(all, 0, integers));
    sort_by_name(alphabet, part_of(all, integers, integers + texts));

    for (size_t i = 0; i < all.count; i++)
        order[i] = items[i].symbol;
    free(items);
    return true;
}
