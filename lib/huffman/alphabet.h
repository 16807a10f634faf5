/*
 * A set of named symbols. Each gets the next number, from 0, when it is added, and the rest of
 * lib/huffman knows symbols only by number. So sort the alphabet before making a code: numbers
 * settle ties and the order of codewords.
 *
 * Where a function takes an alphabet that may be NULL, NULL stands for the 259 symbols of symbol.h.
 */
#ifndef HUFFMAN_ALPHABET_H
#define HUFFMAN_ALPHABET_H

#include <stdint.h>
#include <string.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/hash.h"
#include "huffman/symbol.h"

enum {
    SYMBOL_NAME_MAX_SIZE = 4096,
    ALPHABET_MAX_SIZE = 1 << 24,
    ALPHABET_CACHED_SIZE = 32 * 1024, /* a smaller one stays in the cache, and needs no prefetch */
    SYMBOL_NAME_PADDING = 8, /* readable bytes after a name, for the calls that ask for them */
};

#define ALPHABET_TOO_LARGE "there are more than 16,777,216 symbols"
#define NO_SYMBOL UINT32_MAX

/* Any bytes, not terminated. The end symbol, which closes a raw message, has the empty name. */
struct symbol_name {
    const char *bytes;
    size_t size;
};

#define END_SYMBOL_NAME ((struct symbol_name){"", 0})

/* Most names are short, and for those a search need look no further than this. */
struct alphabet_entry {
    uint64_t head;  /* the name's first eight bytes, filled out with zeros */
    uint64_t place; /* its offset in the text, above 16 bits for its size */
};

/* Starts as all zeros. A symbol costs its name's bytes, and 24 to 32 more. */
struct alphabet {
    uint32_t size;
    struct buffer text;
    struct alphabet_entry *entries; /* by number */

    /* A hash table with linear probing, at most half full. 0 marks a free slot. */
    uint32_t *slots;
    uint32_t slot_count;
};

/* Leaves it empty and usable. */
void alphabet_free(struct alphabet *alphabet);

/* How many symbols there are. The alphabet may be NULL. */
static inline uint32_t alphabet_size(const struct alphabet *alphabet)
{
    return alphabet ? alphabet->size : SYMBOL_COUNT;
}

/* The bytes are padded, and stay where they are until a symbol is added. */
static inline struct symbol_name alphabet_name(const struct alphabet *alphabet, uint32_t symbol)
{
    const uint64_t place = alphabet->entries[symbol].place;
    return (struct symbol_name){alphabet->text.bytes + (place >> 16), (uint16_t)place};
}

/* The symbol's number, or NO_SYMBOL. */
uint32_t alphabet_find(const struct alphabet *alphabet, struct symbol_name name);

/*
 * Finds the symbol, or else adds it. The name must be at most SYMBOL_NAME_MAX_SIZE bytes. Fails if
 * memory is short, or with ALPHABET_TOO_LARGE, which the caller may want to give a place.
 */
bool alphabet_add(struct alphabet *alphabet, struct symbol_name name, uint32_t *symbol,
                  struct error *error);

/*
 * Renumbers the symbols in the order of name_order.h. `values` has one for each symbol, and is
 * rearranged to match. Returns the old number of each symbol, in a list for the caller to free; or
 * NULL if memory is short.
 */
uint32_t *alphabet_sort(struct alphabet *alphabet, uint64_t *values);

/* Whether a name is a decimal integer of 64 signed bits, written in the shortest way. */
bool symbol_name_is_integer(struct symbol_name name, int64_t *value);

/* The rest is the search, which is here so that a loop over a text's words can inline it. */

/* A slot holds a symbol's number plus 1, and above that some bits of its hash. */
enum { SLOT_NUMBER_BITS = 25, SLOT_NUMBER_MASK = (1 << SLOT_NUMBER_BITS) - 1 };

static ALWAYS_INLINE uint64_t symbol_name_word(const char *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static ALWAYS_INLINE uint64_t symbol_name_padded_head(struct symbol_name name)
{
    static const char masks[16] = "\xff\xff\xff\xff\xff\xff\xff\xff";
    return symbol_name_word(name.bytes) & symbol_name_word(masks + 8 - MIN(name.size, 8));
}

static ALWAYS_INLINE uint64_t symbol_name_hash(struct symbol_name name, uint64_t head)
{
    uint64_t hash = hash_mix(head + ((uint64_t)name.size << 51));
    for (size_t done = 8; done < name.size; done += 8)
        hash = hash_mix(hash ^ symbol_name_word(name.bytes + MIN(done, name.size - 8)));
    return hash;
}

static ALWAYS_INLINE uint32_t alphabet_slot_tag(uint64_t hash)
{
    return (uint32_t)(hash >> 32) & ~(uint32_t)SLOT_NUMBER_MASK;
}

static ALWAYS_INLINE uint32_t alphabet_search(const struct alphabet *alphabet,
                                              struct symbol_name name, uint64_t head)
{
    if (RARELY(alphabet->size == 0))
        return NO_SYMBOL;
    const uint64_t hash = symbol_name_hash(name, head);
    for (uint32_t at = (uint32_t)hash;; at++) {
        const uint32_t slot = alphabet->slots[at & (alphabet->slot_count - 1)];
        if (slot == 0)
            return NO_SYMBOL;
        /* If the tags differ, this is too large to be a symbol. */
        const uint32_t symbol = (slot ^ alphabet_slot_tag(hash)) - 1;
        if (symbol >= SLOT_NUMBER_MASK || alphabet->entries[symbol].head != head)
            continue;
        const struct symbol_name held = alphabet_name(alphabet, symbol);
        if (held.size == name.size &&
            (name.size <= 8 || memcmp(held.bytes + 8, name.bytes + 8, name.size - 8) == 0))
            return symbol;
    }
}

/* Like alphabet_find, for a name that SYMBOL_NAME_PADDING readable bytes follow. */
static ALWAYS_INLINE uint32_t alphabet_find_padded(const struct alphabet *alphabet,
                                                   struct symbol_name name)
{
    return alphabet_search(alphabet, name, symbol_name_padded_head(name));
}

/* Starts to fetch the slot that a search for such a name will look at first. */
static inline void alphabet_prefetch(const struct alphabet *alphabet, struct symbol_name name)
{
    const uint64_t hash = symbol_name_hash(name, symbol_name_padded_head(name));
    if (alphabet->size > 0)
        PREFETCH(&alphabet->slots[hash & (alphabet->slot_count - 1)]);
}

#endif
