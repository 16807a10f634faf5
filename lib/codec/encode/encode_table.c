#include "codec/encode/encode_table.h"

/*
 * A code implies its data: a codeword of length n is about one symbol in 2^n. Take the largest
 * group whose total length stays within a word by some 2.5 standard deviations.
 */
static unsigned best_group(const struct code *code)
{
    double mean = 0;
    double mean_square = 0;
    double chance = 1;
    for (unsigned length = 1; length <= code->longest; length++) {
        chance /= 2;
        mean += chance * code->per_length[length] * length;
        mean_square += chance * code->per_length[length] * length * length;
    }
    const double variance = mean_square - mean * mean;
    unsigned group = 8;
    for (; group > 4; group -= 2) {
        const double spare = WORD_BITS - group * mean;
        if (spare > 0 && spare * spare >= 6 * group * variance)
            break;
    }
    return group;
}

void encode_table_init(struct encode_table *table, const struct code *code)
{
    memset(table, 0, offsetof(struct encode_table, code));
    memset(table->lengths, ENCODE_SLOW_LENGTH, sizeof table->lengths);
    table->group = best_group(code);
    table->has_pairs = false;
    table->code = *code;
    code_words(code, table->words);
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        if (symbol >= BYTE_VALUES || code->lengths[symbol] > WORD_BITS)
            continue;
        const uint64_t bits = table->words[symbol].limbs[0];
        table->bits[symbol] = bits;
        table->lengths[symbol] = (uint8_t)code->lengths[symbol];
        table->low_bits[symbol] = (uint8_t)bits;
        table->high_bits[symbol] = (uint8_t)(bits >> 8);
    }
}

void encode_table_add_pairs(struct encode_table *table)
{
    if (table->has_pairs)
        return;
    uint32_t *pair = table->pairs;
    for (unsigned second = 0; second < BYTE_VALUES; second++) {
        for (unsigned first = 0; first < BYTE_VALUES; first++) {
            const uint64_t bits = table->bits[first] | table->bits[second] << table->lengths[first];
            const unsigned length = (unsigned)table->lengths[first] + table->lengths[second];
            *pair++ = length + PAIR_LENGTH_BITS <= 32 ? (uint32_t)bits << PAIR_LENGTH_BITS | length
                                                      : ENCODE_SLOW_LENGTH;
        }
    }
    table->has_pairs = true;
}

bool encode_symbol(const struct encode_table *table, unsigned symbol, struct bit_cursor *cursor)
{
    const unsigned length = table->code.lengths[symbol];
    for (unsigned done = 0; done < length; done += 32) {
        const uint64_t limb = table->words[symbol].limbs[done / 64];
        bit_cursor_put(cursor, (uint32_t)(limb >> (done % 64)), MIN(length - done, 32));
    }
    return length > 0;
}
