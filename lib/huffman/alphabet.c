#include "huffman/alphabet.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "huffman/name_order.h"

enum { FIRST_SLOT_COUNT = 256 };

_Static_assert((int)ALPHABET_MAX_SIZE < (int)SLOT_NUMBER_MASK, "a slot holds any number plus 1");

void alphabet_free(struct alphabet *alphabet)
{
    free(alphabet->text.bytes);
    free(alphabet->entries);
    free(alphabet->slots);
    *alphabet = (struct alphabet){0};
}

static uint64_t head_of(struct symbol_name name)
{
    if (name.size >= sizeof(uint64_t))
        return symbol_name_word(name.bytes);
    uint64_t head = 0;
    memcpy(&head, name.bytes, name.size);
    return head;
}

uint32_t alphabet_find(const struct alphabet *alphabet, struct symbol_name name)
{
    return alphabet_search(alphabet, name, head_of(name));
}

static uint64_t hash_of(const struct alphabet *alphabet, uint32_t symbol)
{
    return symbol_name_hash(alphabet_name(alphabet, symbol), alphabet->entries[symbol].head);
}

static void take_slot(struct alphabet *alphabet, uint32_t symbol, uint64_t hash)
{
    const uint32_t mask = alphabet->slot_count - 1;
    uint32_t at = (uint32_t)hash & mask;
    while (alphabet->slots[at] != 0)
        at = (at + 1) & mask;
    alphabet->slots[at] = alphabet_slot_tag(hash) | (symbol + 1);
}

/* In batches, so that the waits for memory overlap. */
static void refill_slots(struct alphabet *alphabet)
{
    enum { BATCH_SIZE = 64 };
    memset(alphabet->slots, 0, alphabet->slot_count * sizeof *alphabet->slots);
    for (uint32_t first = 0; first < alphabet->size; first += BATCH_SIZE) {
        const uint32_t count = MIN(alphabet->size - first, BATCH_SIZE);
        uint64_t hashes[BATCH_SIZE];
        for (uint32_t i = 0; i < count; i++) {
            hashes[i] = hash_of(alphabet, first + i);
            PREFETCH(&alphabet->slots[hashes[i] & (alphabet->slot_count - 1)]);
        }
        for (uint32_t i = 0; i < count; i++)
            take_slot(alphabet, first + i, hashes[i]);
    }
}

static bool grow(struct alphabet *alphabet)
{
    const uint32_t slot_count = MAX(2 * alphabet->slot_count, FIRST_SLOT_COUNT);
    struct alphabet_entry *const entries =
        realloc(alphabet->entries, slot_count / 2 * sizeof *entries);
    if (!entries)
        return false;
    alphabet->entries = entries;
    uint32_t *const slots = realloc(alphabet->slots, slot_count * sizeof *slots);
    if (!slots)
        return false;
    alphabet->slots = slots;
    alphabet->slot_count = slot_count;
    refill_slots(alphabet);
    return true;
}

bool alphabet_add(struct alphabet *alphabet, struct symbol_name name, uint32_t *symbol,
                  struct error *error)
{
    const uint64_t head = head_of(name);
    *symbol = alphabet_search(alphabet, name, head);
    if (*symbol != NO_SYMBOL)
        return true;
    if (alphabet->size == ALPHABET_MAX_SIZE)
        return fail(error, NULL, ALPHABET_TOO_LARGE);
    struct buffer *const text = &alphabet->text;
    if ((alphabet->size == alphabet->slot_count / 2 && !grow(alphabet)) ||
        !buffer_reserve(text, name.size + SYMBOL_NAME_PADDING))
        return fail_memory(error);

    *symbol = alphabet->size++;
    alphabet->entries[*symbol] =
        (struct alphabet_entry){head, (uint64_t)text->size << 16 | name.size};
    memcpy(text->bytes + text->size, name.bytes, name.size);
    text->size += name.size;
    memset(text->bytes + text->size, 0, SYMBOL_NAME_PADDING);
    take_slot(alphabet, *symbol, symbol_name_hash(name, head));
    return true;
}

bool symbol_name_is_integer(struct symbol_name name, int64_t *value)
{
    enum { MOST_DIGITS = sizeof "9223372036854775807" - 1 };
    const bool is_negative = name.size > 0 && name.bytes[0] == '-';
    const char *const digits = name.bytes + is_negative;
    const size_t count = name.size - is_negative;
    if (count == 0 || count > MOST_DIGITS || (digits[0] == '0' && name.size > 1))
        return false;
    uint64_t magnitude = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_digit(digits[i]))
            return false;
        magnitude = magnitude * 10 + (uint64_t)(digits[i] - '0');
    }
    if (magnitude > (uint64_t)INT64_MAX + is_negative)
        return false;
    *value = is_negative ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude;
    return true;
}

static bool renumber(struct alphabet *alphabet, uint64_t *values, const uint32_t *order)
{
    struct old_symbol {
        struct alphabet_entry entry;
        uint64_t value;
    } *const old = calloc(alphabet->size, sizeof *old);
    if (!old)
        return false;
    for (uint32_t i = 0; i < alphabet->size; i++)
        old[i] = (struct old_symbol){alphabet->entries[i], values[i]};
    for (uint32_t i = 0; i < alphabet->size; i++) {
        alphabet->entries[i] = old[order[i]].entry;
        values[i] = old[order[i]].value;
    }
    free(old);
    refill_slots(alphabet);
    return true;
}

uint32_t *alphabet_sort(struct alphabet *alphabet, uint64_t *values)
{
    uint32_t *const order = calloc((size_t)alphabet->size + 1, sizeof *order);
    if (order && name_order_find(alphabet, order)) {
        uint32_t in_place = 0;
        while (in_place < alphabet->size && order[in_place] == in_place)
            in_place++;
        if (in_place == alphabet->size || renumber(alphabet, values, order))
            return order;
    }
    free(order);
    return NULL;
}
