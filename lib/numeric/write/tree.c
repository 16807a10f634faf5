#include "numeric/write/tree.h"

#include "codec/bits/word.h"
#include "huffman/lengths.h"
#include "numeric/choose/estimate.h"
#include "numeric/write/groups.h"

enum {
    /*
     * No group weighs less than this share of the total. A leaf at depth d needs the weights to add
     * up to the (d + 2)th Fibonacci number times the least, so no group lies deeper than MAX_DEPTH.
     */
    LEAST_SHARE = 4096,
    MAX_DEPTH = 20,
    MAX_LENGTH = MAX_DEPTH + TABLE_MAX_BITS,
    NO_ESCAPE = MAX_LENGTH + 1,
    /* A value that was counted fewer times is not even considered for a codeword. */
    LEAST_COUNT = 3,
    LEAST_SAMPLED_COUNT = 2,
};

/* How alike some bytes are. In noise, one pair in 256 is equal. */
struct sameness {
    uint32_t bytes;
    uint32_t equal_pairs; /* each pair counts twice, once in either order */
};

/* How many 1024ths of their size a code could save on such bytes, at a guess that errs high. */
static uint64_t most_saving(struct sameness sameness)
{
    const uint64_t pairs = (uint64_t)sameness.bytes * (sameness.bytes - 1);
    const uint64_t scaled = (uint64_t)BYTE_VALUES * sameness.equal_pairs; /* in noise, `pairs` */
    return scaled > pairs ? 100 * (scaled - pairs) / pairs : 0;
}

/* Bytes that are nearly noise have many values, and a tree must list each. */
static bool is_like_noise(struct plane plane, struct sameness sameness)
{
    const size_t tree_size = MIN(plane.size / 3, 160);
    return most_saving(sameness) * plane.size / 1024 <= plane.least_saving + tree_size;
}

struct summary {
    struct sameness sameness;
    uint32_t most; /* the greatest count */
};

static struct summary summarise(const struct census *census)
{
    int32_t squares = 0;
    int16_t total = 0, most = 0;
    for (size_t value = 0; value < BYTE_VALUES; value++) {
        const int16_t count = census->counts[value];
        total = (int16_t)(total + count);
        squares += count * count;
        most = (int16_t)MAX(most, count);
    }
    return (struct summary){{(uint32_t)total, (uint32_t)(squares - total)}, (uint32_t)most};
}

/* A value that makes up less of a string than this share is not searched for runs. */
enum { RUNS_LEAST_SHARE = 32 };

/* Whether two thirds of a value's occurrences seem to lie in runs of eight or more. */
static bool comes_in_runs(struct plane plane, uint8_t value, uint64_t count, uint64_t total)
{
    enum { MOST_PROBES = 256 };
    if (count <= total / RUNS_LEAST_SHARE)
        return false;
    const uint64_t run = value * (UINT64_MAX / 255);
    const size_t probes = MIN(plane.size / 64 + 8, MOST_PROBES);
    const size_t share = (plane.size - 7) / probes;
    uint64_t in_runs = 0;
    for (size_t i = 0; i < probes; i++)
        in_runs += word_load(plane.bytes + sample_point(i, share)) == run;
    return in_runs > probes / RUNS_LEAST_SHARE && 3 * in_runs * total > 2 * count * probes;
}

/* Whether the bytes are noise once the commonest value, which has that count, is taken out. */
static bool rest_is_noise(struct sameness all, uint32_t count)
{
    const struct sameness rest = {all.bytes - count, all.equal_pairs - count * (count - 1)};
    return count < all.bytes / 8 * 7 && most_saving(rest) < 16;
}

/* The values, by the length of their codewords. Each is removed as the tree gives it a leaf. */
struct lengths {
    size_t escaping_values;
    unsigned of_escape; /* or NO_ESCAPE */
    uint16_t counts[MAX_LENGTH + TABLE_MAX_BITS + 1];
    uint8_t values[MAX_LENGTH + 1][BYTE_VALUES + GROUP_MAX_SIZE]; /* by length */
};

/*
 * A value that comes in runs is made as heavy as all the bytes, so that it gets the first fork to
 * itself. That fork's bitmap has the runs too, and packs well. Returns how many bits the counted
 * bytes will take, which means nothing if there are runs.
 */
static uint64_t find_lengths(struct lengths *lengths, struct groups *groups, const uint8_t *values,
                             struct grouping_request request)
{
    const size_t escape = groups->count;
    const bool has_escape =
        groups->escaping > 0 || (request.is_sampled && groups->value_count < BYTE_VALUES);
    groups->weights[escape] = groups->escaping + request.is_sampled;
    for (size_t i = 0; i <= escape; i++)
        groups->weights[i] = MAX(groups->weights[i], request.total / LEAST_SHARE);
    if (request.keeps_first_apart)
        groups->weights[0] = request.total;
    uint16_t depths[BYTE_VALUES + 1];
    if (groups->count + has_escape > 1)
        few_lengths(groups->weights, (uint32_t)groups->count + has_escape, depths);
    else
        depths[0] = 0; /* a lone table needs no fork */

    lengths->escaping_values = BYTE_VALUES - groups->value_count;
    lengths->of_escape = has_escape ? depths[escape] : NO_ESCAPE;
    memset(lengths->counts, 0, sizeof lengths->counts);
    uint64_t bits = (uint64_t)groups->escaping * (lengths->of_escape + 8);
    for (size_t i = 0; i < groups->count; i++) {
        const unsigned length = (unsigned)depths[i] + groups->bits[i], size = 1U << groups->bits[i];
        memcpy(lengths->values[length] + lengths->counts[length], values, GROUP_MAX_SIZE);
        lengths->counts[length] = (uint16_t)(lengths->counts[length] + size);
        values += size;
        bits += groups->weights[i] * length;
    }
    return bits;
}

struct growth {
    struct string_tree *tree;
    struct lengths *lengths;
    size_t node_count, rank_count;
};

/*
 * Each value starts with itself as its rank, and swaps with the holder of the rank that it is
 * given. So the escape's values, which may be many, end up with the remaining ranks at no cost.
 */
static void give_rank(struct string_tree *tree, uint8_t value, size_t rank)
{
    const uint8_t holder = tree->values[rank], old_rank = tree->ranks[value];
    tree->values[old_rank] = holder;
    tree->ranks[holder] = old_rank;
    tree->values[rank] = value;
    tree->ranks[value] = (uint8_t)rank;
}

/*
 * Makes the next node, at that depth. It is a table of k bits if 2^k values are left whose
 * codewords are k bits longer than the depth. A node's ancestors have had their turn before it, so
 * small tables are made only of what large ones have left over.
 */
static void grow(struct growth *growth, unsigned depth)
{
    struct string_tree *const tree = growth->tree;
    struct lengths *const lengths = growth->lengths;
    struct string_node *const node = &tree->nodes[growth->node_count++];
    *node = (struct string_node){STRING_FORK, (uint8_t)growth->rank_count, 0};
    tree->height = MAX(tree->height, depth + 2);
    unsigned possible_tables = 0;
    UNROLLED
    for (unsigned bits = 0; bits <= TABLE_MAX_BITS; bits++)
        possible_tables |= (unsigned)(lengths->counts[depth + bits] >= 1U << bits) << bits;

    if (possible_tables != 0) {
        const unsigned bits = trailing_zeros(possible_tables), length = depth + bits;
        const size_t size = (size_t)1 << bits, first_rank = growth->rank_count;
        node->kind = (uint8_t)bits;
        lengths->counts[length] = (uint16_t)(lengths->counts[length] - size);
        const uint8_t *const values = lengths->values[length] + lengths->counts[length];
        for (size_t i = 0; i < size; i++)
            give_rank(tree, values[i], first_rank + i);
        growth->rank_count += size;
    } else if (lengths->of_escape == depth) {
        node->kind = STRING_STORED;
        lengths->of_escape = NO_ESCAPE;
        growth->rank_count += lengths->escaping_values;
    } else {
        grow(growth, depth + 1);
        node->right = (uint16_t)growth->node_count;
        grow(growth, depth + 1);
    }
}

static void grow_tree(struct string_tree *tree, struct lengths *lengths)
{
    uint8_t value = 0;
    for (size_t i = 0; i < BYTE_VALUES; i++, value++)
        tree->ranks[i] = tree->values[i] = value;
    tree->height = 0;
    grow(&(struct growth){.tree = tree, .lengths = lengths}, 0);
}

bool tree_build(struct string_tree *tree, struct plane plane)
{
    struct census own;
    if (!plane.census)
        census_take(&own, plane.bytes, plane.size);
    const struct census *const census = plane.census ? plane.census : &own;
    const struct summary summary = summarise(census);
    const uint32_t total = summary.sameness.bytes;
    /* Bytes whose counts look like noise can still be worth a tree, if one value comes in runs. */
    const bool needs_runs = is_like_noise(plane, summary.sameness);
    if (needs_runs && summary.most <= total / RUNS_LEAST_SHARE)
        return false;

    struct value_order order;
    const uint32_t least = census->is_sampled ? LEAST_SAMPLED_COUNT : LEAST_COUNT;
    values_sort(&order, census, MIN(least, summary.most), summary.most);
    const bool has_runs = comes_in_runs(plane, order.values[0], order.sums[1], total);
    if (needs_runs && !has_runs)
        return false;
    if (has_runs && rest_is_noise(summary.sameness, order.sums[1]))
        order.count = 1; /* all the other values escape */

    const struct grouping_request request = {total, plane.size, census->is_sampled, has_runs};
    struct groups groups;
    struct lengths lengths;
    groups_form(&groups, &order, request);
    const uint64_t bits = find_lengths(&lengths, &groups, order.values, request);
    const uint64_t tree_size = groups.value_count + 2 * groups.count;
    if (!has_runs && bits * plane.size / total / 8 + tree_size + plane.least_saving >= plane.size)
        return false;
    grow_tree(tree, &lengths);
    return true;
}
