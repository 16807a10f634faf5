/* Replacing elements by their places in a sorted list of the values that occur. */
#ifndef NUMERIC_WRITE_DICTIONARY_H
#define NUMERIC_WRITE_DICTIONARY_H

#include "numeric/arena.h"
#include "numeric/choose/column.h"

struct dictionary {
    uint8_t *entries, *indexes; /* both dense */
    size_t entry_count;
};

/*
 * For dense elements of 2 bytes or more. The result is taken from the arena. False if there are
 * over DICTIONARY_MAX_ENTRIES values.
 */
bool dictionary_build(struct dictionary *dictionary, const uint8_t *elements, size_t count,
                      unsigned size, struct arena *arena);

#endif
