/* A code laid out for the encoding kernels. */
#ifndef CODEC_ENCODE_ENCODE_TABLE_H
#define CODEC_ENCODE_ENCODE_TABLE_H

#include "codec/bits/bit_cursor.h"
#include "huffman/canonical.h"

/* Stands for the length of a byte that has no code or a very long one: it overflows any word. */
enum { ENCODE_SLOW_LENGTH = 63 };

enum { PAIR_LENGTH_BITS = 8 };

struct encode_table {
    uint64_t bits[BYTE_VALUES];
    uint8_t lengths[BYTE_VALUES];
    uint8_t low_bits[BYTE_VALUES], high_bits[BYTE_VALUES]; /* the first 16, for byte permutes */
    unsigned group; /* how many codes nearly always fit in one word together */
    struct code code;
    struct codeword words[SYMBOL_COUNT];

    bool has_pairs;
    /*
     * Indexed by two bytes, the first one low. An entry has their codewords' bits above their total
     * length, which is ENCODE_SLOW_LENGTH if they do not fit.
     */
    uint32_t pairs[BYTE_VALUES * BYTE_VALUES];
};

/* The code must not be over-subscribed. */
void encode_table_init(struct encode_table *table, const struct code *code);

/*
 * Builds the table of pairs for the scalar kernels, if `size` bytes are enough to repay the work.
 * From then on, no byte may be coded that is above `highest`.
 */
void encode_table_expect(struct encode_table *table, uint64_t size, uint8_t highest);

/* Appends one code of any length, or returns false if the symbol has none. */
bool encode_symbol(const struct encode_table *table, unsigned symbol, struct bit_cursor *cursor);

#endif
