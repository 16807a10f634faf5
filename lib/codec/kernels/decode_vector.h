/* The decoding kernel for AVX-512: 64 lanes, each of which writes a row of its own. */
#ifndef CODEC_KERNELS_DECODE_VECTOR_H
#define CODEC_KERNELS_DECODE_VECTOR_H

#include <stddef.h>
#include <stdint.h>

#include "base/compiler.h"
#include "codec/decode/vector_table.h"

enum {
    VECTOR_LANES = 64,
    VECTOR_ROUND = 8,                /* symbols for each lane */
    VECTOR_BLOCK = 2 * VECTOR_ROUND, /* how many are stored at once */
    /* An odd number of cache lines, so that the rows do not compete for the same ones. */
    VECTOR_ROW_SIZE = 241 * 64,
};

struct vector_lanes {
    _Alignas(64) uint32_t positions[VECTOR_LANES]; /* bits */
    uint32_t ends[VECTOR_LANES];
    uint8_t staged[VECTOR_BLOCK]
                  [VECTOR_LANES]; /* the latest columns, until their block is stored */
    uint64_t active;              /* the other lanes stay where they are */
    uint64_t stalled; /* met a rare codeword; they stay where their latest round began */
    uint64_t ended;   /* have reached their ends */
    size_t column;    /* how many bytes each row has */
    uint8_t *rows;
};

#if HAVE_X86_KERNELS
/*
 * Runs rounds until a lane stalls or ends, or the rows are full. Reads 16 bytes at each position.
 */
void decode_vector(const struct vector_table *table, const uint8_t *input,
                   struct vector_lanes *lanes);

/* Stores the last block. */
void decode_vector_finish(struct vector_lanes *lanes);
#endif

#endif
