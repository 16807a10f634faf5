#include "numeric/write/groups.h"

#include "codec/bits/word.h"

/* What the description of a tree costs, in bits. A leaf's figure also stands for its time. */
enum { LEAF_BITS = 48, VALUE_BITS = 8 };

/* Costs are in 64ths of a bit. */
enum { COST_UNIT = 64 };

/* A logarithm with eight steps to each doubling. Counts below 16 are left as they are. */
static unsigned count_class(uint32_t count)
{
    const unsigned shift = 60 - leading_zeros(count | 8);
    return 8 * shift + (count >> shift);
}

enum { COUNT_CLASSES = 104 }; /* for counts up to INT16_MAX */

/* The compiler makes vectors of the first loop, and a product gathers eight flags into a byte. */
static size_t list_values(uint8_t *values, const struct census *census, int16_t least)
{
    uint8_t flags[BYTE_VALUES];
    for (size_t value = 0; value < BYTE_VALUES; value++)
        flags[value] = census->counts[value] >= least;
    size_t count = 0;
    for (size_t first = 0; first < BYTE_VALUES; first += 64) {
        uint64_t bits = 0;
        UNROLLED
        for (size_t i = 0; i < 64; i += 8)
            bits |= word_load(flags + first + i) * UINT64_C(0x0102040810204080) >> 56 << i;
        for (; bits != 0; bits &= bits - 1)
            values[count++] = (uint8_t)(first + trailing_zeros(bits));
    }
    return count;
}

/* This is one pass of a counting sort, by the class of each count. */
void values_sort(struct value_order *order, const struct census *census, uint32_t least,
                 uint32_t most)
{
    uint8_t values[BYTE_VALUES], classes[BYTE_VALUES];
    uint8_t places[COUNT_CLASSES] = {0}; /* only the end of the whole list can wrap to 0 */
    const size_t count = list_values(values, census, (int16_t)least);
    for (size_t i = 0; i < count; i++) {
        classes[i] = (uint8_t)count_class((uint16_t)census->counts[values[i]]);
        places[classes[i]]++;
    }
    for (unsigned class = count_class(most) + 1, place = 0; class -- > 0;) {
        const unsigned members = places[class];
        places[class] = (uint8_t)place;
        place += members;
    }
    for (size_t i = 0; i < count; i++)
        order->values[places[classes[i]]++] = values[i];

    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        order->sums[i] = sum;
        sum += (uint16_t)census->counts[order->values[i]];
    }
    for (size_t i = 0; i <= GROUP_MAX_SIZE; i++)
        order->sums[count + i] = sum;
    order->count = count;
}

/*
 * The bits of the largest group that may start at that place in the order. There are two limits.
 *
 * If the halves of a group weigh a and b, then codewords of one length waste about
 * (a - b)^2 / (a + b) bits. That must be no more than a leaf costs.
 *
 * And Huffman's algorithm needs light symbols to balance heavy ones. If a single group were left
 * beside a nearly empty escape, each of its bytes would pay a whole bit for the fork. So a group
 * may weigh only half as much as all that follows it, give or take two leaves' cost, unless it is
 * the whole tree.
 */
static unsigned largest_group(const struct value_order *order, size_t first, uint64_t leaf_cost,
                              struct grouping_request request)
{
    const uint32_t *const sums = order->sums + first;
    const bool may_be_all = first == 0 && !request.is_sampled;
    unsigned largest = 0;
    UNROLLED
    for (unsigned bits = 1; bits <= TABLE_MAX_BITS; bits++) {
        const unsigned size = 1U << bits;
        const int64_t weight = sums[size] - sums[0], rest = request.total - sums[size];
        const int64_t gap = 2 * (int64_t)(sums[size / 2] - sums[0]) - weight;
        /* These have no short circuits, because no branch predictor could guess them. */
        const bool exists = first + size <= order->count;
        const bool is_even = gap * gap * COST_UNIT <= (int64_t)leaf_cost * weight;
        const bool is_light = (2 * weight - rest) * COST_UNIT <= 4 * (int64_t)leaf_cost;
        const bool is_all = may_be_all & (rest == 0);
        largest = exists & is_even & (is_light | is_all) ? bits : largest;
    }
    return largest;
}

/*
 * What a group's bytes save by not joining the escape, which may be negative. Each is an index and
 * not a whole byte. But it must also be told from the escape's bytes, and they from it, which takes
 * about log2((escaping + weight / 2) / weight) + log2(e) bits for each byte of the group.
 */
static int64_t saving_over_escape(uint32_t weight, unsigned bits, uint32_t escaping)
{
    enum { LOG2_E = 12 }; /* in eighths of a bit, like count_class */
    const int64_t telling_apart =
        (int64_t)count_class(8 * escaping + 4 * weight) - count_class(8 * weight) + LOG2_E;
    return (8 * (8 - (int64_t)bits) - telling_apart) * weight * (COST_UNIT / 8);
}

void groups_form(struct groups *groups, const struct value_order *order,
                 struct grouping_request request)
{
    /* The description is paid for once, but the census may have seen only a share of the bytes. */
    const uint64_t leaf_cost = (uint64_t)LEAF_BITS * COST_UNIT * request.total / request.size;
    size_t count = 0, taken = 0;
    for (; taken < order->count; count++) {
        const bool is_apart = count == 0 && request.keeps_first_apart;
        const unsigned bits = is_apart ? 0 : largest_group(order, taken, leaf_cost, request);
        groups->bits[count] = (uint8_t)bits;
        groups->weights[count] = order->sums[taken + (1U << bits)] - order->sums[taken];
        taken += 1U << bits;
    }

    /* If there must be an escape anyway, the rarest groups may do better to join it. */
    uint32_t escaping = request.total - order->sums[taken];
    for (; count > 1 && escaping > 0; count--) {
        const unsigned bits = groups->bits[count - 1];
        const uint64_t cost = leaf_cost + (leaf_cost << bits) * VALUE_BITS / LEAF_BITS;
        const uint32_t weight = (uint32_t)groups->weights[count - 1];
        if (saving_over_escape(weight, bits, escaping) > (int64_t)cost)
            break;
        escaping += weight;
        taken -= 1U << bits;
    }
    groups->count = count;
    groups->value_count = taken;
    groups->escaping = escaping;
}
