/* A code laid out for decoding: the next few bits of the stream index the bytes they stand for. */
#ifndef CODEC_DECODE_DECODE_TABLE_H
#define CODEC_DECODE_DECODE_TABLE_H

#include "codec/bits/word.h"
#include "codec/decode/vector_table.h"
#include "huffman/canonical.h"

enum {
    /*
     * Sizes of index. The tiny table only backs up the vector and 8-bit kernels. The narrow one is
     * quick to build, and the wide one is quick to use.
     */
    TINY_INDEX_BITS = 8,
    NARROW_INDEX_BITS = 11,
    WIDE_INDEX_BITS = 13,
    /* What bits decode to if they are no codeword, which only an incomplete code allows. */
    NO_CODEWORD = SYMBOL_COUNT,
};

/* The codewords of 8 bits, if they are dealt out to bytes in ascending order, as ours are. */
struct ranks_8bit {
    /* The first codeword's value, and how many there are. A count of 0 means: do not use this. */
    unsigned first, count;
    unsigned gap_count;
    uint8_t gaps[8]; /* for each byte that is left out, the rank of the next one that is not */
};

/*
 * An entry stands for the whole codewords of bytes at the start of its index. If the first is
 * longer than the index or is a service symbol, the entry is 0. From its lowest bit up it holds how
 * many bits those codewords take, their bytes, and how many bytes that is. So a lookup is one load,
 * and the entry itself can serve as the count of a shift.
 *
 * An entry has 32 bits, and up to three bytes. If codewords are so short that more would often fit
 * in an index, entries are large: 64 bits, with up to six bytes. Such a table has a narrow index,
 * since every table must fit in 32 KiB of first-level cache.
 */
enum { ENTRY_LENGTH_BITS = 6 };

static ALWAYS_INLINE unsigned entry_capacity(bool is_large)
{
    return is_large ? 6 : 3;
}

/* The bit of an entry at which its number of bytes starts. */
static ALWAYS_INLINE unsigned entry_size_place(bool is_large)
{
    return ENTRY_LENGTH_BITS + 8 * entry_capacity(is_large);
}

struct decode_table {
    _Alignas(64) union {
        uint32_t small[1 << WIDE_INDEX_BITS];
        uint64_t large[1 << NARROW_INDEX_BITS];
    } entries;
    bool has_large_entries;
    unsigned index_bits;
    unsigned short_symbols; /* how many codewords are no longer than an index */
    unsigned short_entries; /* how many indexes start with one of them */
    struct code code;
    struct vector_table vector; /* with no windows unless it is to be used */

    /* For a code in which nearly every codeword has 8 bits: see kernels/decode_8bit.c. */
    bool mostly_8bit;
    struct ranks_8bit ranks;
    /* By place in a word and codeword: the byte in that place, or else a flag for the place. */
    uint64_t placed[WORD_BITS / 8][BYTE_VALUES];
};

enum table_effort {
    FOR_SHORT_RUN,
    FOR_LONG_RUN,
    FOR_SCALAR_LANES, /* a long run, on which the vector decoder is not to be tried */
};

/* The code must not be over-subscribed. */
void decode_table_init(struct decode_table *table, const struct code *code,
                       enum table_effort effort);

/* The entry for the bits at a position. */
static ALWAYS_INLINE uint64_t decode_entry(const struct decode_table *table, const uint8_t *input,
                                           size_t position)
{
    const uint64_t index = word_low_bits(word_at_bit(input, position), table->index_bits);
    return table->has_large_entries ? table->entries.large[index] : table->entries.small[index];
}

/* decode_symbol for an empty entry. */
unsigned decode_rare_symbol(const struct decode_table *table, const uint8_t *input,
                            size_t *position);

/* Decodes the codeword at a bit position and moves past it. Reads up to 48 bytes from there. */
static ALWAYS_INLINE unsigned decode_symbol(const struct decode_table *table, const uint8_t *input,
                                            size_t *position)
{
    const uint64_t entry = decode_entry(table, input, *position);
    if (RARELY(entry == 0))
        return decode_rare_symbol(table, input, position);
    const uint8_t byte = (uint8_t)(entry >> ENTRY_LENGTH_BITS);
    *position += table->code.lengths[byte];
    return byte;
}

#endif
