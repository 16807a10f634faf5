#include "numeric/write/tree.h"

#include "codec/bits/word.h"
#include "huffman/lengths.h"
#include "numeric/choose/estimate.h"

enum {
    ESCAPE = BYTE_VALUES, /* the symbol for all the values that get no codeword */
    /* No weight is under this share of the total, which keeps codewords within the next limit. */
    LEAST_SHARE = 4096,
    MAX_LENGTH = 20,
    /* A codeword costs a byte or two in the tree, which a rarer value would not repay. */
    LEAST_OCCURRENCES = 3,
};

struct weights {
    uint64_t of[SYMBOL_COUNT];
    uint64_t total;       /* of the counts */
    uint64_t equal_pairs; /* among the counted bytes, in either order */
    uint8_t commonest;
    bool has_runs; /* of that value */
};

static void survey(struct weights *weights, const struct census *census, const uint8_t *bytes,
                   size_t size)
{
    enum { PROBES = 256 };
    uint64_t total = 0, squares = 0, most = 0;
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        const uint64_t count = census->counts[value];
        total += count;
        squares += count * count;
        most = MAX(most, count << 8 | value);
    }
    const uint64_t run = (uint8_t)most * (UINT64_MAX / 255);
    const size_t probes = (most >> 8) > total / 32 ? MIN(size / 8, PROBES) : 0;
    uint64_t in_runs = 0;
    for (size_t i = 0; i < probes; i++)
        in_runs += word_load(bytes + sample_point(i, (size - 7) / probes)) == run;
    weights->total = total;
    weights->equal_pairs = squares - total;
    weights->commonest = (uint8_t)most;
    weights->has_runs = in_runs > probes / 32 && 3 * in_runs * total > 2 * (most >> 8) * probes;
}

/*
 * How many 1024ths of their size a code could save on some bytes, at a guess that errs high. It
 * goes by how much more often than in noise two of them are equal.
 */
static uint64_t most_saving(uint64_t total, uint64_t equal_pairs)
{
    const uint64_t pairs = total * (total - 1), excess = BYTE_VALUES * equal_pairs;
    return excess > pairs ? 100 * (excess - pairs) / pairs : 0;
}

/*
 * The escape takes the rare values, and any that a sample missed. A value that comes in runs gets
 * the first fork to itself, since that bitmap packs well. If the rest is noise, all of it escapes.
 */
static void weigh(struct weights *weights, const struct census *census)
{
    const uint64_t total = weights->total, top = census->counts[weights->commonest];
    const bool rest_is_noise =
        weights->has_runs && top < total / 8 * 7 &&
        most_saving(total - top, weights->equal_pairs - top * (top - 1)) < 16;
    const uint64_t least = MIN(rest_is_noise        ? top
                               : census->is_sampled ? 2
                                                    : LEAST_OCCURRENCES,
                               top);
    const uint64_t floor = total / LEAST_SHARE;
    uint64_t escaping = 0, coded = 0;
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        const uint64_t count = census->counts[value], is_coded = count >= least;
        weights->of[value] = MAX(count, floor) * is_coded;
        escaping += count * (1 - is_coded);
        coded += is_coded;
    }
    memset(weights->of + ESCAPE, 0, (SYMBOL_COUNT - ESCAPE) * sizeof *weights->of);
    if (escaping > 0 || (census->is_sampled && coded < BYTE_VALUES))
        weights->of[ESCAPE] = MAX(escaping, floor) + census->is_sampled;
    if (weights->has_runs)
        weights->of[weights->commonest] = total;
}

/* The symbols that have yet to be put in the tree, by the length of their codewords. */
struct growth {
    struct string_tree *tree;
    uint16_t node_count;
    size_t rank_count;
    unsigned escape_length; /* above MAX_LENGTH if there is none */
    const uint16_t *lengths;
    uint16_t left[MAX_LENGTH + TABLE_MAX_BITS + 1];
    uint8_t values[MAX_LENGTH + 1][BYTE_VALUES + (1 << TABLE_MAX_BITS)];
};

/*
 * Makes the next node at that depth. It is a leaf if there are values to fill one: 2^k whose
 * codewords are k bits longer. A smaller leaf is made only of what the larger ones have left over.
 */
static void grow(struct growth *growth, unsigned depth)
{
    struct string_node *const node = &growth->tree->nodes[growth->node_count++];
    *node = (struct string_node){STRING_FORK, (uint8_t)growth->rank_count, 0};
    uint8_t *const values = growth->tree->values + growth->rank_count;
    growth->tree->height = MAX(growth->tree->height, depth + 2);
    for (unsigned bits = 0; bits <= TABLE_MAX_BITS; bits++) {
        uint16_t *const left = &growth->left[depth + bits];
        if (*left < 1U << bits)
            continue;
        node->kind = (uint8_t)bits;
        *left = (uint16_t)(*left - (1U << bits));
        memcpy(values, &growth->values[depth + bits][*left], 1U << TABLE_MAX_BITS);
        growth->rank_count += (size_t)1 << bits;
        return;
    }
    if (growth->escape_length == depth) {
        node->kind = STRING_STORED;
        growth->escape_length = MAX_LENGTH + 1;
        size_t count = 0;
        for (unsigned value = 0; value < BYTE_VALUES; value++) {
            values[count] = (uint8_t)value;
            count += growth->lengths[value] == 0;
        }
        growth->rank_count += count;
        return;
    }
    grow(growth, depth + 1);
    node->right = growth->node_count;
    grow(growth, depth + 1);
}

bool tree_build(struct string_tree *tree, const struct census *census, const uint8_t *bytes,
                size_t size, size_t least_saving)
{
    struct weights weights;
    survey(&weights, census, bytes, size);
    assert(weights.total > 0);
    if (!weights.has_runs &&
        most_saving(weights.total, weights.equal_pairs) * size / 1024 <= least_saving)
        return false;
    weigh(&weights, census);
    uint16_t lengths[SYMBOL_COUNT];
    huffman_lengths(weights.of, lengths);

    struct growth growth;
    memset(&growth, 0, offsetof(struct growth, values));
    uint64_t bits = weights.of[ESCAPE] * (lengths[ESCAPE] + 8U);
    size_t values = 0;
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        if (lengths[value] == 0)
            continue;
        growth.values[lengths[value]][growth.left[lengths[value]]++] = (uint8_t)value;
        bits += census->counts[value] * lengths[value];
        values++;
    }
    if (!weights.has_runs && bits * size / weights.total / 8 + values + least_saving >= size)
        return false;
    growth.tree = tree;
    growth.lengths = lengths;
    growth.escape_length = lengths[ESCAPE] > 0 ? lengths[ESCAPE] : MAX_LENGTH + 1;
    tree->height = 0;
    memset(tree->ranks, 0, sizeof tree->ranks);
    grow(&growth, 0);
    for (size_t rank = 0; rank < growth.rank_count; rank++)
        tree->ranks[tree->values[rank]] = (uint8_t)rank;
    return true;
}
