/* Counts of named symbols, as they are met. */
#ifndef HUFFMAN_TALLY_H
#define HUFFMAN_TALLY_H

#include "huffman/alphabet.h"

/* Starts as all zeros. */
struct tally {
    struct alphabet alphabet;
    uint64_t *counts; /* by symbol */
    uint32_t room;
};

/* Leaves it empty and usable. */
void tally_free(struct tally *tally);

/* Like alphabet_add. A new symbol's count is 0. */
bool tally_include(struct tally *tally, struct symbol_name name, uint32_t *symbol,
                   struct error *error);

/* Sorts the alphabet, and the counts with it. Fails only if memory is short. */
bool tally_sort(struct tally *tally, struct error *error);

/* Counts a name that SYMBOL_NAME_PADDING readable bytes follow. */
static ALWAYS_INLINE bool tally_count_padded(struct tally *tally, struct symbol_name name,
                                             struct error *error)
{
    uint32_t symbol = alphabet_find_padded(&tally->alphabet, name);
    if (RARELY(symbol == NO_SYMBOL)) {
        uint32_t added = 0;
        if (!tally_include(tally, name, &added, error))
            return false;
        symbol = added;
    }
    tally->counts[symbol]++;
    return true;
}

#endif
