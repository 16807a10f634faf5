#include "huffman/alphabet.h"

#include <stdlib.h>

#include "base/decimal.h"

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

static void take_slot(struct alphabet *alphabet, uint32_t symbol)
{
    const uint64_t hash =
        symbol_name_hash(alphabet_name(alphabet, symbol), alphabet->entries[symbol].head);
    const uint32_t mask = alphabet->slot_count - 1;
    uint32_t at = (uint32_t)hash & mask;
    while (alphabet->slots[at] != 0)
        at = (at + 1) & mask;
    alphabet->slots[at] = alphabet_slot_tag(hash) | (symbol + 1);
}

static void refill_slots(struct alphabet *alphabet)
{
    memset(alphabet->slots, 0, alphabet->slot_count * sizeof *alphabet->slots);
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++)
        take_slot(alphabet, symbol);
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
    take_slot(alphabet, *symbol);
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

enum name_class { CLASS_INTEGER, CLASS_TEXT, CLASS_END };

/* Class and prefix decide most comparisons, without a look at the names themselves. */
struct sort_key {
    uint64_t prefix; /* an integer's value, offset to be unsigned; or the first eight bytes */
    const char *bytes;
    uint32_t symbol;
    uint16_t size;
    uint8_t class;
};

static struct sort_key sort_key_of(const struct alphabet *alphabet, uint32_t symbol)
{
    const struct symbol_name name = alphabet_name(alphabet, symbol);
    struct sort_key key = {0, name.bytes, symbol, (uint16_t)name.size, CLASS_INTEGER};
    int64_t value = 0;
    if (symbol_name_is_integer(name, &value)) {
        key.prefix = (uint64_t)value + (UINT64_C(1) << 63);
        return key;
    }
    key.class = name.size > 0 ? CLASS_TEXT : CLASS_END;
    const uint8_t *const head = (const uint8_t *)&alphabet->entries[symbol].head;
    UNROLLED
    for (size_t i = 0; i < sizeof key.prefix; i++)
        key.prefix = key.prefix << 8 | head[i];
    return key;
}

static int compare_keys(const void *first, const void *second)
{
    const struct sort_key *const a = first;
    const struct sort_key *const b = second;
    if (a->class != b->class)
        return a->class - b->class;
    if (a->prefix != b->prefix)
        return a->prefix < b->prefix ? -1 : 1;
    const int order = memcmp(a->bytes, b->bytes, MIN(a->size, b->size));
    return order != 0 ? order : a->size - b->size;
}

static bool is_sorted(const struct alphabet *alphabet)
{
    struct sort_key previous = {0};
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++) {
        const struct sort_key key = sort_key_of(alphabet, symbol);
        if (symbol > 0 && compare_keys(&previous, &key) > 0)
            return false;
        previous = key;
    }
    return true;
}

static bool find_order(const struct alphabet *alphabet, uint32_t *order)
{
    struct sort_key *const keys = malloc(alphabet->size * sizeof *keys);
    if (!keys)
        return false;
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++)
        keys[symbol] = sort_key_of(alphabet, symbol);
    qsort(keys, alphabet->size, sizeof *keys, compare_keys);
    for (uint32_t i = 0; i < alphabet->size; i++)
        order[i] = keys[i].symbol;
    free(keys);
    return true;
}

static bool rearrange(struct alphabet *alphabet, uint64_t *values, const uint32_t *order)
{
    struct old_symbol {
        struct alphabet_entry entry;
        uint64_t value;
    } *const old = malloc(alphabet->size * sizeof *old);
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
    uint32_t *const order = malloc((alphabet->size + 1) * sizeof *order);
    if (!order)
        return NULL;
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++)
        order[symbol] = symbol;
    if (is_sorted(alphabet) || (find_order(alphabet, order) && rearrange(alphabet, values, order)))
        return order;
    free(order);
    return NULL;
}
