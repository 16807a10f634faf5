#include "codec/encode/encode_table.h"

#include "base/cpu.h"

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
    memset(table->bits, 0, sizeof table->bits);
    memset(table->low_bits, 0, sizeof table->low_bits);
    memset(table->high_bits, 0, sizeof table->high_bits);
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

/* Written so that compilers vectorise it: each row multiplies where it would have to shift. */
static ALWAYS_INLINE void fill_pairs(struct encode_table *table, size_t values)
{
    enum { SPAN = 32, LONGEST = 32 - PAIR_LENGTH_BITS };
    uint32_t firsts[BYTE_VALUES], factors[BYTE_VALUES];
    int32_t room[BYTE_VALUES];
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        firsts[byte] = (uint32_t)table->bits[byte] << PAIR_LENGTH_BITS | table->lengths[byte];
        factors[byte] = (uint32_t)(UINT64_C(1) << table->lengths[byte] << PAIR_LENGTH_BITS);
        room[byte] = LONGEST - table->lengths[byte];
    }
    for (size_t second = 0; second < values; second++) {
        const uint32_t bits = (uint32_t)table->bits[second];
        const int32_t length = table->lengths[second];
        uint32_t *const row = table->pairs + second * BYTE_VALUES;
        for (size_t span = 0; span < values; span += SPAN) {
            for (size_t i = 0; i < SPAN; i++) {
                const uint32_t pair =
                    firsts[span + i] + factors[span + i] * bits + (uint32_t)length;
                const uint32_t fits = -(uint32_t)(length <= room[span + i]);
                row[span + i] = (pair & fits) | (ENCODE_SLOW_LENGTH & ~fits);
            }
        }
    }
}

#if HAVE_X86_KERNELS
TARGET_AVX2 static void fill_pairs_avx2(struct encode_table *table, size_t values)
{
    fill_pairs(table, values);
}
#endif

void encode_table_expect(struct encode_table *table, uint64_t size, uint8_t highest)
{
    const size_t values = (size_t)highest + 1;
    if (table->has_pairs || cpu_has(CPU_AVX512) || size < 2 * values * values)
        return;
    table->has_pairs = true;
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX2)) {
        fill_pairs_avx2(table, values);
        return;
    }
#endif
    fill_pairs(table, values);
}

bool encode_symbol(const struct encode_table *table, unsigned symbol, struct bit_cursor *cursor)
{
    const unsigned length = table->code.lengths[symbol];
    bit_cursor_put_codeword(cursor, &table->words[symbol], length);
    return length > 0;
}
