/*
 * Sorting a string's values into groups, which Huffman's algorithm then treats as single symbols.
 * A group is 1, 2, 4, 8 or 16 values that are about equally common, so that codewords of one length
 * suit them all. Each leaf of a tree takes bytes to describe and time to write and to read. So
 * values share a group whenever that wastes fewer bits than another leaf would cost, and a short
 * string gets a few large groups. Values that would not repay a codeword are left to the escape,
 * a leaf in which bytes are stored as they are.
 */
#ifndef NUMERIC_WRITE_GROUPS_H
#define NUMERIC_WRITE_GROUPS_H

#include "numeric/format.h"
#include "numeric/write/census.h"

enum { GROUP_MAX_SIZE = 1 << TABLE_MAX_BITS };

/*
 * Values from the commonest to the rarest. Both arrays have GROUP_MAX_SIZE spare places, so that a
 * whole group can be read from any value on.
 */
struct value_order {
    size_t count;
    uint8_t values[BYTE_VALUES + GROUP_MAX_SIZE];
    uint32_t sums[BYTE_VALUES + GROUP_MAX_SIZE + 1]; /* of the counts of all the values before */
};

/*
 * Lists the values that were counted at least `least` times, where `most` is the greatest count.
 * Counts that differ by less than an eighth may be out of order.
 */
void values_sort(struct value_order *order, const struct census *census, uint32_t least,
                 uint32_t most);

struct groups {
    size_t count;
    size_t value_count;                /* they hold this many of the order's first values */
    uint32_t escaping;                 /* the sum of the counts of all other values */
    uint8_t bits[BYTE_VALUES];         /* a group has 2 to this power of values */
    uint64_t weights[BYTE_VALUES + 1]; /* the sum of their counts; with room for the escape */
};

struct grouping_request {
    uint32_t total; /* of the census's counts */
    size_t size;    /* of the string */
    bool is_sampled;
    bool keeps_first_apart; /* the commonest value gets a group to itself */
};

/* The order must not be empty. Makes at least one group. */
void groups_form(struct groups *groups, const struct value_order *order,
                 struct grouping_request request);

#endif
