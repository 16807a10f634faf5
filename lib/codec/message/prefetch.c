#include "codec/message/prefetch.h"

void prefetch_names(const struct alphabet *alphabet, const uint64_t *values,
                    const struct symbol_name *names, size_t count)
{
    if (alphabet->size < ALPHABET_CACHED_SIZE)
        return;
    const uint32_t *slots[PREFETCH_MAX_COUNT];
    for (size_t i = 0; i < count; i++) {
        const uint64_t hash = symbol_name_hash(names[i], symbol_name_padded_head(names[i]));
        slots[i] = &alphabet->slots[hash & (alphabet->slot_count - 1)];
        PREFETCH(slots[i]);
    }
    /* The first slot that a name tries is usually its own. */
    for (size_t i = 0; i < count; i++) {
        const uint32_t symbol = MAX(*slots[i] & SLOT_NUMBER_MASK, 1) - 1;
        PREFETCH(&alphabet->entries[symbol]);
        PREFETCH(&values[symbol]);
    }
}
