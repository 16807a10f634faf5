/*
 * A block is halved, and each half again, down to single units. Going back up, two halves are
 * joined if one code for both is estimated to cost no more than the best pieces for each.
 */
#include "stream/cuts.h"

#include <pthread.h>

#include "codec/encode/histogram.h"
#include "format/header.h"
#include "format/trailer.h"
#include "stream/sample.h"

enum {
    /* What a piece costs apart from its bytes and their fields in the header. */
    FRAME_BITS = 20 * FIELD_BITS + 8 * TRAILER_SIZE,
    /* Small pieces are slow, so a cut that makes them must save this much more. */
    SMALL_PIECE_SIZE = 64 * 1024,
    SMALL_PIECE_TOLL_BITS = 8 * 256,
    /*
     * A sample's entropy is lower than its data's, and a code made from it is worse than the best.
     * Both errors grow with the number of byte values, so this much is charged for each.
     */
    SAMPLING_TOLL_BITS = 10,
};

_Static_assert((int)CUT_UNIT_SIZE == (int)SAMPLED_MAX_SIZE, "a unit is sampled at once");

/* Logarithms are in fixed point, so that every machine makes the same cuts. */
enum { FRACTION_BITS = 16, ONE = 1 << FRACTION_BITS };

/* The binary logarithm, by a cubic that is within 0.001. The value must not be 0. */
static uint32_t logarithm(uint32_t value)
{
    const unsigned whole = 63 - leading_zeros(value);
    const uint32_t x = (value << (31 - whole) >> (31 - FRACTION_BITS)) - ONE;
    const uint32_t bulge = x * (ONE - x) >> FRACTION_BITS;
    return whole * ONE + x + (bulge * (27709 - (10434 * x >> FRACTION_BITS)) >> FRACTION_BITS);
}

/* Most counts are small, and have their logarithms looked up. The entry for 0 stays 0. */
static uint32_t small_logarithms[2048];

static void fill_small_logarithms(void)
{
    for (uint32_t value = 1; value < COUNT_OF(small_logarithms); value++)
        small_logarithms[value] = logarithm(value);
}

/*
 * Estimates the size of a piece: its header, its frame, and each byte at its entropy, but at no
 * less than a bit.
 */
static uint64_t estimate_bits(const uint64_t counts[BYTE_VALUES], size_t size, bool is_sampled)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_small_logarithms);
    const uint64_t value_bits = FIELD_BITS + (is_sampled ? SAMPLING_TOLL_BITS : 0);
    const uint32_t whole = logarithm((uint32_t)MAX(size, 1));
    uint64_t sum = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        const uint32_t count = (uint32_t)counts[byte];
        const uint32_t length =
            whole -
            (count < COUNT_OF(small_logarithms) ? small_logarithms[count] : logarithm(count));
        sum += (uint64_t)count * MAX(length, ONE) + (uint64_t)(count > 0) * value_bits * ONE;
    }
    return sum / ONE + FRAME_BITS;
}

static void add_counts(uint64_t *restrict sums, const uint64_t *restrict counts)
{
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        sums[byte] += counts[byte];
}

/*
 * Adds the best pieces for a node of the tree to the plan, and returns their cost. The node has
 * room for `room` bytes, but at the end of a short block only `size` are there.
 */
static uint64_t plan_node(struct cut_plan *plan, size_t node, const uint8_t *bytes, size_t size,
                          size_t room)
{
    const size_t half = room / 2;
    if (room > CUT_UNIT_SIZE && size <= half)
        return plan_node(plan, 2 * node, bytes, size, half);

    uint64_t *const counts = plan->counts[node];
    const size_t first = plan->count;
    uint64_t apart = UINT64_MAX;
    memset(counts, 0, sizeof plan->counts[node]);
    uint8_t possible = 0;
    if (room == CUT_UNIT_SIZE && plan->is_sampled) {
        possible = sample_counts(counts, bytes, node * CUT_UNIT_SIZE);
    } else if (room == CUT_UNIT_SIZE) {
        histogram_add(counts, bytes, size);
        for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
            possible |= counts[byte] > 0 ? (uint8_t)byte : 0;
    } else {
        apart = plan_node(plan, 2 * node, bytes, half, half);
        apart += plan_node(plan, 2 * node + 1, bytes + half, size - half, half);
        apart += half <= SMALL_PIECE_SIZE ? SMALL_PIECE_TOLL_BITS : 0;
        for (size_t i = first; i < plan->count; i++) {
            add_counts(counts, plan->pieces[i].counts);
            possible |= plan->pieces[i].possible;
        }
    }
    const uint64_t together = plan->may_cut ? estimate_bits(counts, size, plan->is_sampled) : 0;
    if (apart < together)
        return apart;
    plan->pieces[first] = (struct cut_piece){size, counts, possible};
    plan->count = first + 1;
    return together;
}

void cuts_plan(struct cut_plan *plan, const uint8_t *bytes, size_t size, bool sampled)
{
    plan->may_cut = size > CUT_UNIT_SIZE;
    plan->is_sampled = sampled;
    plan->count = 0;
    plan_node(plan, 1, bytes, size, CUT_BLOCK_SIZE);
}
