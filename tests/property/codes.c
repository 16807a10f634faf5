#include "huffman/lengths.h"
#include "huffman/package_merge.h"
#include "huffman/trie.h"
#include "property/properties.h"
#include "property/samples.h"

enum { MOST_SYMBOLS = 1200 };

/* Trees are named for their smallest symbol, so the first of the lightest wins a tie. */
static int lightest(const uint64_t *weights, int size, int except)
{
    int best = -1;
    for (int tree = 0; tree < size; tree++)
        if (weights[tree] > 0 && tree != except && (best < 0 || weights[tree] < weights[best]))
            best = tree;
    return best;
}

static void plain_huffman(const uint64_t *counts, int size, uint16_t *lengths)
{
    uint64_t weights[MOST_SYMBOLS] = {0};
    int tree_of[MOST_SYMBOLS] = {0};
    for (int symbol = 0; symbol < size; symbol++) {
        weights[symbol] = counts[symbol];
        tree_of[symbol] = symbol;
        lengths[symbol] = 0;
    }
    for (;;) {
        const int a = lightest(weights, size, -1);
        const int b = lightest(weights, size, a);
        if (b < 0) {
            if (a >= 0 && lengths[a] == 0)
                lengths[a] = 1;
            return;
        }
        for (int symbol = 0; symbol < size; symbol++) {
            if (tree_of[symbol] == a || tree_of[symbol] == b) {
                tree_of[symbol] = MIN(a, b);
                lengths[symbol]++;
            }
        }
        weights[MIN(a, b)] = weights[a] + weights[b];
        weights[MAX(a, b)] = 0;
    }
}

/* Every other round has a small range, which is full of ties. The sum fits in 64 bits. */
static void random_counts(uint64_t *counts, unsigned size, unsigned round)
{
    const unsigned bits = round % 2 ? 1 + round % 5 : 1 + round % 53;
    memset(counts, 0, size * sizeof *counts);
    for (unsigned n = random_below((size_t)3 * size); n > 0; n--)
        counts[random_below(size)] = random_word() >> (63 - random_below(bits));
}

/* The lengths are in canonical order, and each codeword leads to its symbol in the trie. */
static void require_canonical(const struct codebook *codebook)
{
    struct trie trie;
    REQUIRE(trie_from_codebook(&trie, codebook));
    struct codeword word = {{0}};
    uint64_t previous = 0;
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        const unsigned length = codebook->lengths[symbol];
        const uint64_t place = (uint64_t)length << 32 | symbol;
        REQUIRE(length > 0 && place > previous);
        previous = place;
        int32_t node = TRIE_ROOT;
        for (unsigned bit = 0; bit < length; bit++) {
            REQUIRE(trie_is_inner(node));
            node = trie_child(&trie, node, codeword_bit(&word, bit));
        }
        REQUIRE(node == (int32_t)symbol);
        codeword_advance(&word, length);
    }
    trie_free(&trie);
}

void huffman_matches_plain(void)
{
    for (unsigned round = 0; round < 240; round++) {
        const unsigned size = round % 3 == 0    ? SYMBOL_COUNT
                              : round % 31 == 1 ? MOST_SYMBOLS
                                                : 1 + random_below(round + 1);
        DESCRIBE("round %u: %u symbols", round, size);
        uint64_t counts[MOST_SYMBOLS];
        uint16_t lengths[MOST_SYMBOLS];
        uint16_t expected[MOST_SYMBOLS];
        random_counts(counts, size, round);
        plain_huffman(counts, (int)size, expected);
        if (size <= SYMBOL_COUNT) {
            few_lengths(counts, size, lengths);
            REQUIRE(memcmp(lengths, expected, size * sizeof *lengths) == 0);
        }
        const int longest = best_lengths(counts, size, 0, lengths);
        REQUIRE(memcmp(lengths, expected, size * sizeof *lengths) == 0);

        struct codebook codebook;
        REQUIRE(codebook_from_lengths(&codebook, lengths, size));
        REQUIRE((int)codebook.longest == longest);
        REQUIRE(codebook.size < 2 || codebook_fit(&codebook) == CODE_COMPLETE);
        require_canonical(&codebook);
        codebook_free(&codebook);
    }
}

/* The least cost of any lengths for these counts within `room`, in units of 2^-limit. */
static uint64_t least_cost(const uint64_t *counts, unsigned symbols, unsigned limit, unsigned room)
{
    uint64_t best = symbols == 0 ? 0 : UINT64_MAX;
    for (unsigned length = 1; symbols > 0 && length <= limit; length++) {
        const unsigned share = 1U << (limit - length);
        const uint64_t rest =
            share <= room ? least_cost(counts + 1, symbols - 1, limit, room - share) : UINT64_MAX;
        if (rest < UINT64_MAX)
            best = MIN(best, rest + *counts * length);
    }
    return best;
}

static uint64_t cost_of(const uint64_t *counts, const uint16_t *lengths, unsigned size)
{
    uint64_t cost = 0;
    for (unsigned symbol = 0; symbol < size; symbol++)
        cost += counts[symbol] * lengths[symbol];
    return cost;
}

/* Too many symbols for brute force: but a limit that Huffman's code meets must cost nothing. */
static void require_loose_limit_is_free(unsigned size)
{
    DESCRIBE("%u symbols", size);
    uint64_t counts[MOST_SYMBOLS];
    for (unsigned symbol = 0; symbol < size; symbol++)
        counts[symbol] = 1 + (random_word() >> (63 - random_below(30)));
    uint16_t lengths[MOST_SYMBOLS];
    const int longest = best_lengths(counts, size, 0, lengths);
    const uint64_t least = cost_of(counts, lengths, size);
    struct subtree room[QUEUE_ROOM(MOST_SYMBOLS)];
    REQUIRE(
        package_merge(queue_of_leaves(room, counts, size).leaf, size, (unsigned)longest, lengths));
    REQUIRE(cost_of(counts, lengths, size) == least);

    const unsigned tightest = package_merge_least_limit(size);
    REQUIRE(best_lengths(counts, size, tightest - 1, lengths) == LENGTHS_LIMIT_TOO_SMALL);
    REQUIRE(best_lengths(counts, size, tightest, lengths) == (int)tightest);
    struct codebook codebook;
    REQUIRE(codebook_from_lengths(&codebook, lengths, size));
    REQUIRE(codebook.size == size && codebook_fit(&codebook) == CODE_COMPLETE);
    codebook_free(&codebook);
}

void package_merge_matches_brute_force(void)
{
    for (unsigned size = 1022; size <= 1026; size++)
        require_loose_limit_is_free(size);
    for (unsigned round = 0; round < 400; round++) {
        const unsigned symbols = 2 + random_below(7);
        const unsigned limit = package_merge_least_limit(symbols) + random_below(3);
        DESCRIBE("round %u: %u symbols, limit %u", round, symbols, limit);
        uint64_t counts[SYMBOL_COUNT] = {0};
        for (unsigned symbol = 0; symbol < symbols; symbol++)
            counts[symbol] = 1 + (random_word() >> (63 - random_below(round % 2 ? 4 : 56)));

        uint16_t lengths[SYMBOL_COUNT];
        REQUIRE(best_lengths(counts, SYMBOL_COUNT, limit, lengths) > 0);
        struct code code;
        code_from_lengths(&code, lengths);
        REQUIRE(code.size == symbols && code.longest <= limit && code_fit(&code) == CODE_COMPLETE);
        REQUIRE(cost_of(counts, lengths, symbols) ==
                least_cost(counts, symbols, limit, 1U << limit));
    }
}

void codewords_match_plain(void)
{
    for (unsigned round = 0; round < 10 * SHAPE_COUNT; round++) {
        DESCRIBE("round %u", round);
        const struct sample *const sample = sample_code(round % SHAPE_COUNT);
        REQUIRE((code_fit(&sample->code) == CODE_COMPLETE) == sample->plain.complete);
        struct codeword words[SYMBOL_COUNT];
        code_words(&sample->code, words);
        for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            char digits[CODE_MAX_LENGTH + 1] = {0};
            codeword_write(digits, &words[symbol], sample->code.lengths[symbol]);
            REQUIRE(strcmp(digits, sample->plain.words[symbol]) == 0);
        }
    }
}

static bool one_starts_the_other(const char *a, const char *b)
{
    return *a && *b && strncmp(a, b, MIN(strlen(a), strlen(b))) == 0;
}

void trie_matches_plain(void)
{
    static struct trie trie;
    for (unsigned round = 0; round < 200; round++) {
        DESCRIBE("round %u", round);
        char digits[SYMBOL_COUNT][CODE_MAX_LENGTH + 1] = {{0}};
        trie_init(&trie);
        for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            const struct codeword word = {{random_word(), random_word(), 0, random_word(), 1}};
            const unsigned length = round % 9 ? 1 + round % 9 + random_below(8) : CODE_MAX_LENGTH;
            codeword_write(digits[symbol], &word, length);
            REQUIRE(trie_reserve(&trie, length));
            const int32_t other = trie_insert(&trie, symbol, &word, length);
            if (other != TRIE_NONE) {
                REQUIRE(other < (int32_t)symbol &&
                        one_starts_the_other(digits[other], digits[symbol]));
                digits[symbol][0] = '\0';
            }
            for (unsigned earlier = 0; earlier < symbol; earlier++)
                REQUIRE(!one_starts_the_other(digits[earlier], digits[symbol]));
        }
        for (int32_t symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            int32_t node = TRIE_ROOT;
            for (const char *digit = digits[symbol]; *digit; digit++) {
                REQUIRE(trie_is_inner(node));
                node = trie_child(&trie, node, *digit == '1');
            }
            REQUIRE(node == (*digits[symbol] ? symbol : TRIE_ROOT));
        }
        trie_free(&trie);
    }
}
