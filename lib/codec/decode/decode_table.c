/*
 * The table grows one index bit at a time. Doubling it keeps every entry right, since the new bit
 * comes later in the stream. Then each phrase (a row of codewords) of exactly the new length
 * replaces the shorter phrase that it extends.
 */
#include "codec/decode/decode_table.h"

#include "base/cpu.h"
/* With fewer codewords of 8 bits, rows of them are so short that the general kernel is faster. */
enum { LEAST_8BIT_CODEWORDS = 250 };

struct phrase {
    uint32_t bytes; /* the first one lowest */
    uint16_t index;
    uint16_t size;
};

/* The phrases that have room for another byte, by length. There are at most 2^n of length n. */
struct phrases {
    struct phrase all[2 * DECODE_ENTRIES];
    size_t first[WIDE_INDEX_BITS + 2];
    size_t count;
};

/* The short codewords of bytes, by length, as phrases of their own. */
struct letters {
    struct phrase all[BYTE_VALUES];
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
                letters->all[count++] = (struct phrase){
                    code->symbols[rank], (uint16_t)reverse_bits(codeword, length), 1};
    }
    letters->first[table->index_bits + 1] = count;
    table->short_symbols = rank;
    table->short_entries = codeword;
}

static ALWAYS_INLINE void enter(struct decode_table *table, size_t index, struct phrase phrase,
                                unsigned length)
{
    uint8_t bytes[8];
    word_store(bytes, phrase.bytes);
    memcpy(table->bytes[index], bytes, DECODE_ENTRY_BYTES);
    table->bits[index] = (uint8_t)length;
    table->sizes[index] = (uint8_t)phrase.size;
}

static void double_table(struct decode_table *table, size_t entries)
{
    memcpy(table->bits + entries, table->bits, entries);
    memcpy(table->sizes + entries, table->sizes, entries);
    memcpy(table->bytes + entries, table->bytes, entries * DECODE_ENTRY_BYTES);
}

/* Enters every phrase of `length` bits that is one of `stem_length` bits and a letter. */
static void extend(struct decode_table *restrict table, struct phrases *restrict phrases,
                   const struct letters *letters, unsigned stem_length, unsigned length)
{
    const struct phrase *const first = &letters->all[letters->first[length - stem_length]];
    const struct phrase *const last = &letters->all[letters->first[length - stem_length + 1]];
    const bool may_grow = length + table->code.shortest <= table->index_bits;
    size_t count = phrases->count;
    for (size_t i = phrases->first[stem_length];
         first < last && i < phrases->first[stem_length + 1]; i++) {
        const struct phrase stem = phrases->all[i];
        for (const struct phrase *letter = first; letter < last; letter++) {
            const struct phrase phrase = {stem.bytes | letter->bytes << (8 * stem.size),
                                          (uint16_t)(stem.index | letter->index << stem_length),
                                          (uint16_t)(stem.size + 1)};
            enter(table, phrase.index, phrase, length);
            if (may_grow && phrase.size < DECODE_ENTRY_BYTES)
                phrases->all[count++] = phrase;
        }
    }
    phrases->count = count;
}

/* A tiny table is seldom asked for more than one symbol at a time, so it has no longer phrases. */
static void enter_letters(struct decode_table *table, const struct letters *letters)
{
    enum { ENTRIES = 1 << TINY_INDEX_BITS };
    memset(table->bits, 0, ENTRIES);
    memset(table->sizes, 0, ENTRIES);
    memset(table->bytes, 0, (size_t)ENTRIES * DECODE_ENTRY_BYTES);
    for (size_t i = 0; i < letters->first[TINY_INDEX_BITS + 1]; i++) {
        const struct phrase letter = letters->all[i];
        const unsigned length = table->code.lengths[letter.bytes];
        for (size_t index = letter.index; index < ENTRIES; index += (size_t)1 << length)
            enter(table, index, letter, length);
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
        const uint64_t byte = table->bytes[index][0];
        const bool fits = table->bits[index] == 8;
        for (unsigned place = 0; place < COUNT_OF(table->placed); place++)
            table->placed[place][index] = fits ? byte << (8 * place) : UINT64_C(1) << (63 - place);
    }
}

void decode_table_init(struct decode_table *table, const struct code *code,
                       enum table_effort effort)
{
    table->code = *code;
    table->vector.window_count = 0;
    table->mostly_8bit = code->per_length[8] >= LEAST_8BIT_CODEWORDS;
    /* Where one of a few bytes is half of all, nearly every scalar lookup gives four of them. */
    const bool suits_scalar = effort == FOR_SCALAR_LANES || table->mostly_8bit ||
                              (effort == FOR_LONG_RUN && code->shortest == 1 && code->size <= 64);
    if (cpu_has(CPU_AVX512) && !suits_scalar)
        vector_table_init(&table->vector, &table->code);
    table->index_bits = table->vector.window_count > 0 || table->mostly_8bit ? TINY_INDEX_BITS
                        : effort == FOR_SHORT_RUN                            ? NARROW_INDEX_BITS
                                                                             : WIDE_INDEX_BITS;
    struct letters letters;
    find_letters(table, &letters);
    if (table->index_bits == TINY_INDEX_BITS) {
        enter_letters(table, &letters);
        if (table->mostly_8bit)
            prepare_8bit(table);
        return;
    }

    struct phrases phrases;
    phrases.all[0] = (struct phrase){0, 0, 0};
    phrases.first[0] = 0;
    phrases.count = 1;
    enter(table, 0, phrases.all[0], 0);
    for (unsigned length = 1; length <= table->index_bits; length++) {
        double_table(table, (size_t)1 << (length - 1));
        phrases.first[length] = phrases.count;
        for (unsigned stem_length = 0; stem_length < length; stem_length++)
            extend(table, &phrases, &letters, stem_length, length);
    }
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
    const unsigned index = (unsigned)decode_index(table, input, *position);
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
    return NO_SYMBOL;
}
