/*
 * A code laid out for the vector decoder, small enough to stay in registers. In a canonical code,
 * longer codewords start with more ones. So a few windows of seven bits, each of which applies only
 * if all the bits before it are ones, tell the length of nearly every codeword.
 */
#ifndef CODEC_DECODE_VECTOR_TABLE_H
#define CODEC_DECODE_VECTOR_TABLE_H

#include "huffman/canonical.h"

enum {
    VECTOR_WINDOWS = 4,
    WINDOW_BITS = 7,
    WINDOW_ENTRIES = 1 << WINDOW_BITS,
    VECTOR_LONGEST = 15,
    /* In place of a length, for what is left to scalar code. It outweighs a round of true ones. */
    VECTOR_RARE = 128,
};

struct vector_table {
    /* By the window's bits, inverted, the first one highest. It is 0 where another window tells. */
    _Alignas(64) uint8_t lengths[VECTOR_WINDOWS][WINDOW_ENTRIES];
    uint8_t bytes[BYTE_VALUES];        /* by rank */
    uint8_t bases[VECTOR_LONGEST + 1]; /* by length: a codeword's rank less its value */
    uint8_t offsets[VECTOR_WINDOWS];   /* how many bits precede each window: 0 to 8 */
    unsigned window_count;             /* 0 if the code does not suit */
    unsigned rank_count;
};

/* The code must not be over-subscribed. */
void vector_table_init(struct vector_table *table, const struct code *code);

#endif
