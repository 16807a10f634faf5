#include "numeric/write/tree.h"

#include "base/hash.h"
#include "codec/bits/word.h"
#include "codec/encode/histogram.h"
#include "huffman/lengths.h"
#include "numeric/format.h"

enum {
    ESCAPE = BYTE_VALUES, /* the symbol for all the values that get no codeword */
    MAX_LENGTH = 24,      /* no Huffman code for so small a sample is longer */
    SAMPLE_LEAST = 4096,
    SAMPLE_MOST = 16384,
    SAMPLE_SHARE = 12,
    /* A codeword costs a byte or two in the tree, which a rarer value would not repay. */
    LEAST_OCCURRENCES = 4,
};

struct census {
    uint64_t counts[SYMBOL_COUNT];
    size_t total;
    bool is_sampled;
    bool has_runs; /* of the commonest value */
    uint8_t commonest;
};

/* A sample is a word from each stretch of the bytes. Which one varies, or records could fool it. */
static void take_census(struct census *census, const uint8_t *bytes, size_t size)
{
    _Alignas(64) uint8_t sample[SAMPLE_MOST];
    *census = (struct census){.total = size, .is_sampled = size >= (size_t)2 * SAMPLE_LEAST};
    if (census->is_sampled) {
        const size_t words = MIN(MAX(size / SAMPLE_SHARE, SAMPLE_LEAST), SAMPLE_MOST) / 64 * 8;
        const size_t stretch = size / words;
        for (size_t i = 0; i < words; i += 8) {
            const uint64_t places = hash_mix(i + 1);
            UNROLLED
            for (size_t j = 0; j < 8; j++)
                memcpy(sample + 8 * (i + j),
                       bytes + (i + j) * stretch + ((places >> 8 * j & 255) * (stretch - 7) >> 8),
                       8);
        }
        bytes = sample;
        census->total = 8 * words;
    }
    histogram_add(census->counts, bytes, census->total);

    uint64_t most = 0;
    for (unsigned value = 0; value < BYTE_VALUES; value++)
        most = MAX(most, census->counts[value] << 8 | value);
    census->commonest = (uint8_t)most;
    size_t in_runs = 0;
    for (size_t at = 0; most >> 8 > census->total / 32 && at + 8 <= census->total; at += 8)
        in_runs += word_load(bytes + at) == census->commonest * (UINT64_MAX / 255) ? 8 : 0;
    census->has_runs = in_runs > census->total / 32 && in_runs > (most >> 8) * 2 / 3;
}

/*
 * How many 1024ths of their size a code could save on the values, at a guess that errs high. It
 * goes by how much more often than in noise two of them are equal.
 */
static uint64_t most_saving(const uint64_t counts[BYTE_VALUES])
{
    uint64_t total = 0, equal_pairs = 0;
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        total += counts[value];
        equal_pairs += counts[value] * counts[value];
    }
    const uint64_t pairs = total * (total - 1), excess = BYTE_VALUES * (equal_pairs - total);
    return excess > pairs ? 100 * (excess - pairs) / pairs : 0;
}

/*
 * Turns the counts into the weights of the symbols. The escape takes the rare values, and those
 * that a sample missed, which are about as frequent together as those that it saw just once.
 */
static void weigh(struct census *census)
{
    uint64_t *const counts = census->counts;
    const uint64_t top = counts[census->commonest];
    counts[census->commonest] = 0;
    const bool rest_is_noise =
        census->has_runs && top < census->total / 8 * 7 && most_saving(counts) < 16;
    const uint64_t least = rest_is_noise ? UINT64_MAX : census->is_sampled ? 2 : LEAST_OCCURRENCES;
    uint64_t escaping = 0, coded = 1; /* values, with the commonest */
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        const uint64_t keeps = counts[value] >= least;
        escaping += counts[value] * (1 - keeps);
        counts[value] *= keeps;
        coded += keeps;
    }
    counts[ESCAPE] = escaping + (census->is_sampled && coded < BYTE_VALUES);
    /* A value that comes in runs gets the first fork to itself, since that bitmap packs well. */
    counts[census->commonest] = census->has_runs ? MAX(top, census->total) : top;
}

/* The symbols that have yet to be put in the tree, by the length of their codewords. */
struct growth {
    struct tree *tree;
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
    struct node *const node = &growth->tree->nodes[growth->node_count++];
    *node = (struct node){STRING_FORK, (uint8_t)growth->rank_count, 0};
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

bool tree_build(struct tree *tree, const uint8_t *bytes, size_t size, size_t least_saving)
{
    struct census census;
    take_census(&census, bytes, size);
    if (!census.has_runs && most_saving(census.counts) * size / 1024 <= least_saving)
        return false;
    weigh(&census);
    uint16_t lengths[SYMBOL_COUNT];
    huffman_lengths(census.counts, lengths);

    struct growth growth;
    memset(&growth, 0, offsetof(struct growth, values));
    uint64_t bits = census.counts[ESCAPE] * (lengths[ESCAPE] + 8U);
    size_t values = 0;
    for (unsigned value = 0; value < BYTE_VALUES; value++) {
        if (lengths[value] == 0)
            continue;
        growth.values[lengths[value]][growth.left[lengths[value]]++] = (uint8_t)value;
        bits += census.counts[value] * lengths[value];
        values++;
    }
    if (!census.has_runs && bits * size / census.total / 8 + values + least_saving >= size)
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
