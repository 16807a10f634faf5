/* Values are numbered as they are met, and renumbered once all are known and sorted. */
#include "numeric/write/dictionary.h"

#include "numeric/element.h"
#include "numeric/kernels/elements.h"

enum { SLOT_BITS = 14, SLOTS = 1 << SLOT_BITS };

struct numbering {
    uint16_t slots[SLOTS];                       /* a value's number, from 1; or 0 */
    uint64_t values[DICTIONARY_MAX_ENTRIES + 1]; /* by number */
    uint16_t order[2][DICTIONARY_MAX_ENTRIES];   /* numbers, on their way to being sorted */
};

/* Returns how many values there are, or 0 for too many. */
static ALWAYS_INLINE size_t number_values(struct numbering *numbering, uint8_t *numbers,
                                          const uint8_t *elements, size_t count, unsigned size)
{
    size_t values = 0;
    size_t collisions = 0; /* limited, since data can be made to collide */
    for (size_t i = 0; i < count; i++) {
        const uint64_t value = number_load(elements + i * size, size);
        size_t slot =
            (size_t)((value ^ value >> 29) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SLOT_BITS));
        for (uint16_t number = 0; RARELY((number = numbering->slots[slot]) == 0 ||
                                         numbering->values[number] != value);) {
            if (number > 0 ? ++collisions > 4 * count : values == DICTIONARY_MAX_ENTRIES)
                return 0;
            if (number > 0) {
                slot = (slot + 1) % SLOTS;
            } else {
                numbering->values[++values] = value;
                numbering->slots[slot] = (uint16_t)values;
            }
        }
        number_store(numbers + 2 * i, numbering->slots[slot], 2);
    }
    return values;
}

/*
 * Sorts floats by their values, and 2-byte elements as signed integers. Wider negative integers
 * come out in reverse, which still keeps neighbours together.
 */
static uint64_t sort_key(uint64_t value, unsigned size)
{
    const uint64_t sign = UINT64_C(1) << (8 * size - 1);
    return size > 2 && value & sign ? ~value : value ^ sign;
}

/* A radix sort, from the lowest byte. Its passes are even in number, so it ends in order[0]. */
static void sort_numbers(struct numbering *numbering, size_t count, unsigned size)
{
    for (size_t i = 0; i < count; i++)
        numbering->order[0][i] = (uint16_t)(i + 1);
    for (unsigned byte = 0; byte < size; byte++) {
        const uint16_t *const from = numbering->order[byte % 2];
        uint16_t starts[256 + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(uint8_t)(sort_key(numbering->values[i + 1], size) >> 8 * byte) + 1]++;
        for (size_t digit = 1; digit < 256; digit++)
            starts[digit] = (uint16_t)(starts[digit] + starts[digit - 1]);
        for (size_t i = 0; i < count; i++) {
            const uint8_t digit = (uint8_t)(sort_key(numbering->values[from[i]], size) >> 8 * byte);
            numbering->order[1 - byte % 2][starts[digit]++] = from[i];
        }
    }
}

bool dictionary_build(struct dictionary *dictionary, const uint8_t *elements, size_t count,
                      unsigned size, struct arena *arena)
{
    uint8_t *const entries = arena_take(arena, MIN(count, DICTIONARY_MAX_ENTRIES) * size);
    uint8_t *const indexes = arena_take(arena, 2 * count);
    struct arena rest = *arena;
    struct numbering *const numbering = arena_take(&rest, sizeof *numbering);
    memset(numbering->slots, 0, sizeof numbering->slots);
    const size_t values = BY_SIZE(size, number_values, numbering, indexes, elements, count);
    if (values == 0)
        return false;

    sort_numbers(numbering, values, size);
    const unsigned index_size = dictionary_index_size(values);
    uint8_t *const places = arena_take(&rest, (values + 1) * index_size);
    for (size_t i = 0; i < values; i++) {
        const size_t number = numbering->order[0][i];
        number_store(entries + i * size, numbering->values[number], size);
        number_store(places + number * index_size, i, index_size);
    }
    elements_look_up(indexes, places, index_size, indexes, 2, count);
    *dictionary = (struct dictionary){entries, indexes, values};
    return true;
}
