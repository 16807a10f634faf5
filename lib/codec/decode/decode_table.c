/*
 * The table grows one index bit at a time. Doubling it keeps every entry right, since the new bit
 * comes later in the stream. Then each phrase (a row of codewords) of exactly the new length
 * replaces the shorter phrase that it extends.
 */
#include "codec/decode/decode_table.h"

#include "base/cpu.h"

/* With fewer codewords of 8 bits, rows of them are so short that the general kernel is faster. */
enum { LEAST_8BIT_CODEWORDS = 250 };

/* Phrases by length, each as its entry and its index. At most 2^n of them have n bits. */
struct phrases {
    uint64_t entries[1 << WIDE_INDEX_BITS];
    uint16_t indexes[1 << WIDE_INDEX_BITS];
    size_t first[WIDE_INDEX_BITS + 2]; /* of each length */
    size_t count;
};

/* The short codewords of bytes, by length. */
struct letters {
    struct letter {
        uint16_t byte, index;
    } all[BYTE_VALUES];
    size_t first[WIDE_INDEX_BITS + 2];
};

static void find_letters(struct decode_table *table, struct letters *letters)
{
    const struct code *const code = &table->code;
    unsigned codeword = 0;
    unsigned rank = 0;
    size_t count = 0;
    for (unsigned length = 1; length <= table->index_bits; length++) {
        letters->first[length] = count;
        codeword *= 2;
        for (unsigned i = 0; i < code->per_length[length]; i++, rank++, codeword++)
            if (code->symbols[rank] < BYTE_VALUES)
                letters->all[count++] = (struct letter){(uint16_t)code->symbols[rank],
                                                        (uint16_t)reverse_bits(codeword, length)};
    }
    letters->first[table->index_bits + 1] = count;
    table->short_symbols = rank;
    table->short_entries = codeword;
}

/* Enters every phrase of `length` bits that is one of `stem_length` bits and a letter. */
static ALWAYS_INLINE void extend(struct decode_table *restrict table, bool is_large,
                                 struct phrases *restrict phrases, const struct letters *letters,
                                 unsigned stem_length, unsigned length)
{
    const struct letter *const first = &letters->all[letters->first[length - stem_length]];
    const struct letter *const last = &letters->all[letters->first[length - stem_length + 1]];
    const bool may_grow = length + table->code.shortest <= table->index_bits;
    const uint64_t growth = (length - stem_length) | UINT64_C(1) << entry_size_place(is_large);
    size_t count = phrases->count;
    for (size_t i = phrases->first[stem_length];
         first < last && i < phrases->first[stem_length + 1]; i++) {
        const uint64_t stem = phrases->entries[i];
        const unsigned stem_index = phrases->indexes[i];
        const uint64_t stem_size = stem >> entry_size_place(is_large);
        const bool has_room = may_grow && stem_size + 1 < entry_capacity(is_large);
        for (const struct letter *letter = first; letter < last; letter++) {
            const uint64_t entry =
                stem + growth + ((uint64_t)letter->byte << (ENTRY_LENGTH_BITS + 8 * stem_size));
            const unsigned index = stem_index | (unsigned)letter->index << stem_length;
            if (is_large)
                table->entries.large[index] = entry;
            else
                table->entries.small[index] = (uint32_t)entry;
            if (has_room) {
                phrases->entries[count] = entry;
                phrases->indexes[count++] = (uint16_t)index;
            }
        }
    }
    phrases->count = count;
}

static ALWAYS_INLINE void enter_phrases(struct decode_table *table, bool is_large,
                                        const struct letters *letters)
{
    /*
     * Only phrases with room for another byte are kept. The first is the empty one, whose entry of
     * 0 starts the table; clearing the first large entry clears the first small one too.
     */
    struct phrases phrases;
    phrases.entries[0] = table->entries.large[0] = 0;
    phrases.indexes[0] = 0;
    phrases.first[0] = 0;
    phrases.count = 1;
    size_t filled = is_large ? sizeof *table->entries.large : sizeof *table->entries.small;
    for (unsigned length = 1; length <= table->index_bits; length++, filled *= 2) {
        memcpy((uint8_t *)&table->entries + filled, &table->entries, filled);
        phrases.first[length] = phrases.count;
        /* A tiny table is seldom asked for more than one symbol at a time. */
        const unsigned stem_lengths = table->index_bits == TINY_INDEX_BITS ? 1 : length;
        for (unsigned stem_length = 0; stem_length < stem_lengths; stem_length++)
            extend(table, is_large, &phrases, letters, stem_length, length);
    }
}

static bool find_ranks(struct ranks_8bit *ranks, const struct code *code)
{
    unsigned passed = 0;
    *ranks = (struct ranks_8bit){0};
    for (unsigned length = 1; length < 8; passed += code->per_length[length++])
        ranks->first += (unsigned)code->per_length[length] << (8 - length);
    unsigned rank = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES && rank < code->per_length[8]; byte++) {
        if (code->symbols[passed + rank] == byte)
            rank++;
        else if (ranks->gap_count == sizeof ranks->gaps)
            return false;
        else
            ranks->gaps[ranks->gap_count++] = (uint8_t)rank;
    }
    ranks->count = rank;
    return true;
}

static void prepare_8bit(struct decode_table *table)
{
    table->ranks.count = 0;
    if (cpu_has(CPU_AVX2) && find_ranks(&table->ranks, &table->code))
        return;
    for (unsigned index = 0; index < BYTE_VALUES; index++) {
        const uint64_t byte = (uint8_t)(table->entries.small[index] >> ENTRY_LENGTH_BITS);
        const bool fits = word_low_bits(table->entries.small[index], ENTRY_LENGTH_BITS) == 8;
        for (unsigned place = 0; place < COUNT_OF(table->placed); place++)
            table->placed[place][index] = fits ? byte << (8 * place) : UINT64_C(1) << (63 - place);
    }
}

/*
 * Whether small entries would often be full. That is so below about 3.2 bits a byte, if a codeword
 * of n bits occurs once in 2^n. But a codeword of one bit may occur far more often than that.
 */
static bool has_short_codewords(const struct code *code)
{
    enum { LONGEST = 16, ONE_BIT = 1 << LONGEST };
    uint32_t mean = 0;
    for (unsigned length = 1; length <= LONGEST; length++)
        mean += code->per_length[length] * length << (LONGEST - length);
    return code->shortest == 1 || mean < 32 * ONE_BIT / 10;
}

void decode_table_init(struct decode_table *table, const struct code *code,
                       enum table_effort effort)
{
    table->code = *code;
    table->vector.window_count = 0;
    table->mostly_8bit = code->per_length[8] >= LEAST_8BIT_CODEWORDS;
    /* Where one of a few bytes is half of all, nearly every scalar lookup gives several. */
    const bool suits_scalar = effort == FOR_SCALAR_LANES || table->mostly_8bit ||
                              (effort == FOR_LONG_RUN && code->shortest == 1 && code->size <= 64);
    if (cpu_has(CPU_AVX512) && !suits_scalar)
        vector_table_init(&table->vector, &table->code);
    const bool is_tiny = table->vector.window_count > 0 || table->mostly_8bit;
    table->has_large_entries = !is_tiny && has_short_codewords(code);
    table->index_bits = is_tiny                                               ? TINY_INDEX_BITS
                        : effort == FOR_SHORT_RUN || table->has_large_entries ? NARROW_INDEX_BITS
                                                                              : WIDE_INDEX_BITS;
    struct letters letters;
    find_letters(table, &letters);
    if (table->has_large_entries)
        enter_phrases(table, true, &letters);
    else
        enter_phrases(table, false, &letters);
    if (table->mostly_8bit)
        prepare_8bit(table);
}

/*
 * Codewords of one length are consecutive numbers, so the counts per length are all it takes.
 * `rank` is how far the bits read so far lie past the last codeword of their length, which stays
 * small however long they get.
 */
unsigned decode_rare_symbol(const struct decode_table *table, const uint8_t *input,
                            size_t *position)
{
    const struct code *const code = &table->code;
    const unsigned index =
        (unsigned)word_low_bits(word_at_bit(input, *position), table->index_bits);
    const unsigned start = reverse_bits(index, table->index_bits);
    const bool is_long = start >= table->short_entries;
    unsigned length = is_long ? table->index_bits : 0;
    unsigned rank = is_long ? start - table->short_entries : 0;
    unsigned passed = is_long ? table->short_symbols : 0;

    for (const size_t first = *position; passed + rank < code->size;) {
        rank = 2 * rank + (input[(first + length) / 8] >> (first + length) % 8 & 1U);
        length++;
        if (rank < code->per_length[length]) {
            *position += length;
            return code->symbols[passed + rank];
        }
        passed += code->per_length[length];
        rank -= code->per_length[length];
    }
    *position += code->shortest;
    return NO_CODEWORD;
}
