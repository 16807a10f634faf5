/* A code laid out for decoding: the next few bits of the stream index the bytes they stand for. */
#ifndef CODEC_DECODE_DECODE_TABLE_H
#define CODEC_DECODE_DECODE_TABLE_H

#include "codec/bits/word.h"
#include "codec/decode/vector_table.h"
#include "huffman/canonical.h"

enum {
    /*
     * Sizes of index. The tiny table only backs up the vector decoder. The narrow one is quick to
     * build, and the wide one is quick to use.
     */
    TINY_INDEX_BITS = 8,
    NARROW_INDEX_BITS = 11,
    WIDE_INDEX_BITS = 13,
    DECODE_ENTRIES = 1 << WIDE_INDEX_BITS,
    DECODE_ENTRY_BYTES = 4,
    /* What bits decode to if they are no codeword, which only an incomplete code allows. */
    NO_SYMBOL = SYMBOL_COUNT,
};

/* The codewords of 8 bits, if they are dealt out to bytes in ascending order, as ours are. */
struct ranks_8bit {
    /* The first codeword's value, and how many there are; 0 if this is not to be used. */
    unsigned first, count;
    unsigned gap_count;
    uint8_t gaps[8]; /* for each byte that is left out, the rank of the next one that is not */
};

/*
 * An entry stands for the whole codewords of bytes at the start of its index. If the first is
 * longer than the index or is a service symbol, the entry is empty: no bits and no bytes.
 * The fields are separate arrays because the next lookup waits only for `bits`. Packing them into
 * one word would take two more shifts for each lookup, and Intel cores have few units that shift.
 */
struct decode_table {
    _Alignas(64) uint8_t bits[DECODE_ENTRIES];
    uint8_t sizes[DECODE_ENTRIES];
    uint8_t bytes[DECODE_ENTRIES][DECODE_ENTRY_BYTES];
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

static ALWAYS_INLINE size_t decode_index(const struct decode_table *table, const uint8_t *input,
                                         size_t position)
{
    return (size_t)word_low_bits(word_at_bit(input, position), table->index_bits);
}

/* decode_symbol for an empty entry. */
unsigned decode_rare_symbol(const struct decode_table *table, const uint8_t *input,
                            size_t *position);

/* Decodes the codeword at a bit position and moves past it. Reads up to 48 bytes from there. */
static ALWAYS_INLINE unsigned decode_symbol(const struct decode_table *table, const uint8_t *input,
                                            size_t *position)
{
    const size_t index = decode_index(table, input, *position);
    if (RARELY(table->sizes[index] == 0))
        return decode_rare_symbol(table, input, position);
    const uint8_t byte = table->bytes[index][0];
    *position += table->code.lengths[byte];
    return byte;
}

#endif
