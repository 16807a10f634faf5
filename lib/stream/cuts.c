#include "stream/cuts.h"

#include "codec/encode/histogram.h"
#include "format/header.h"
#include "format/trailer.h"
#include "stream/logarithm.h"
#include "stream/sample.h"

enum {
    ONE = LOGARITHM_ONE,
    /* What a piece costs apart from its bytes and their fields in the header. */
    FRAME_BITS = 20 * FIELD_BITS + 8 * TRAILER_SIZE,
    /* Small pieces are slow, so a cut that makes them must save this much more. */
    SMALL_PIECE_SIZE = 64 * 1024,
    SMALL_PIECE_TOLL_BITS = 8 * 256,
    /* For each value that it sees, a sample makes a piece seem smaller and its code worse. */
    SAMPLING_TOLL_BITS = 10,
};

_Static_assert((int)CUT_UNIT_SIZE == (int)SAMPLED_MAX_SIZE, "a unit is sampled at once");

/* The entropy, but at least one bit for a byte, and the frame. */
static uint64_t estimate_bits(const uint64_t counts[BYTE_VALUES], size_t size, bool is_sampled)
{
    const uint64_t value_bits = FIELD_BITS + (is_sampled ? SAMPLING_TOLL_BITS : 0);
    const uint32_t whole = logarithm((uint32_t)MAX(size, 1));
    const uint32_t *const logarithms = small_logarithms();
    uint64_t sum = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        const uint32_t count = (uint32_t)counts[byte];
        const uint32_t length =
            whole - (count < SMALL_LOGARITHMS ? logarithms[count] : logarithm(count));
        sum += (uint64_t)count * MAX(length, ONE) + (uint64_t)(count > 0) * value_bits * ONE;
    }
    return sum / ONE + FRAME_BITS;
}

static void add_counts(uint64_t *restrict sums, const uint64_t *restrict counts)
{
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        sums[byte] += counts[byte];
}

/* Adds the best pieces for the `room` bytes that a node stands for, and returns their cost. */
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
