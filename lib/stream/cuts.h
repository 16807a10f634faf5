/* Where to cut a block of input into pieces, so that each gets a code that suits it. */
#ifndef STREAM_CUTS_H
#define STREAM_CUTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

enum {
    CUT_UNIT_SIZE = 32 * 1024, /* cuts fall only at multiples of this */
    CUT_UNITS = 8,
    /* Large enough that headers cost random bytes under 0.2%, and small enough to stay in cache. */
    CUT_BLOCK_SIZE = CUT_UNITS * CUT_UNIT_SIZE,
};

struct cut_piece {
    size_t size;
    const uint64_t *counts; /* of each byte value; they are stored in the plan */
    uint8_t possible;       /* the OR of all its bytes, which is exact even with a sample */
};

struct cut_plan {
    bool is_sampled; /* the counts are estimates */
    bool may_cut;    /* the block is longer than one unit */
    size_t count;
    struct cut_piece pieces[CUT_UNITS];
    /* A binary tree: node 1 is the block, and the halves of node n are nodes 2n and 2n + 1. */
    uint64_t counts[2 * CUT_UNITS][BYTE_VALUES];
};

/*
 * Plans one or more pieces for a block of at most CUT_BLOCK_SIZE bytes. It uses only integers, so
 * every machine makes the same plan. With `sampled`, only a sample is counted, and the size must be
 * a whole number of units.
 */
void cuts_plan(struct cut_plan *plan, const uint8_t *bytes, size_t size, bool sampled);

#endif
