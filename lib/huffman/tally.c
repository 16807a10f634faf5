#include "huffman/tally.h"

#include <stdlib.h>

enum { FIRST_ROOM = 512 };

void tally_free(struct tally *tally)
{
    alphabet_free(&tally->alphabet);
    free(tally->counts);
    *tally = (struct tally){0};
}

bool tally_include(struct tally *tally, struct symbol_name name, uint32_t *symbol,
                   struct error *error)
{
    const uint32_t size = tally->alphabet.size;
    if (size == tally->room) {
        const uint32_t room = MAX(2 * size, FIRST_ROOM);
        uint64_t *const counts = realloc(tally->counts, room * sizeof *counts);
        if (!counts)
            return fail_memory(error);
        tally->counts = counts;
        tally->room = room;
    }
    tally->counts[size] = 0;
    return alphabet_add(&tally->alphabet, name, symbol, error);
}

bool tally_sort(struct tally *tally, struct error *error)
{
    uint32_t *const order = alphabet_sort(&tally->alphabet, tally->counts);
    if (!order)
        return fail_memory(error);
    free(order);
    return true;
}
