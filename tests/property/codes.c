#include "huffman/lengths.h"
#include "huffman/package_merge.h"
#include "huffman/trie.h"
#include "property/properties.h"
#include "property/samples.h"

/* Trees are named for their smallest symbol, so the first of the lightest wins a tie. */
static int lightest(const uint64_t weights[SYMBOL_COUNT], int except)
{
    int best = -1;
    for (int tree = 0; tree < SYMBOL_COUNT; tree++)
        if (weights[tree] > 0 && tree != except && (best < 0 || weights[tree] < weights[best]))
            best = tree;
    return best;
}

static void plain_huffman(const uint64_t counts[SYMBOL_COUNT], uint16_t lengths[SYMBOL_COUNT])
{
    uint64_t weights[SYMBOL_COUNT];
    int tree_of[SYMBOL_COUNT];
    for (int symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        weights[symbol] = counts[symbol];
        tree_of[symbol] = symbol;
        lengths[symbol] = 0;
    }
    for (int a = 0, b = 0; (b = lightest(weights, a = lightest(weights, -1))) >= 0;) {
        for (int symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            if (tree_of[symbol] == a || tree_of[symbol] == b) {
                tree_of[symbol] = MIN(a, b);
                lengths[symbol]++;
            }
        }
        weights[MIN(a, b)] = weights[a] + weights[b];
        weights[MAX(a, b)] = 0;
    }
}

void huffman_matches_plain(void)
{
    for (unsigned round = 0; round < 300; round++) {
        DESCRIBE("round %u", round);
        uint64_t counts[SYMBOL_COUNT] = {[FILENAME_END] = 1, [ARCHIVE_END] = 1};
        /* Small ranges are full of ties. */
        const unsigned bits = round % 2 ? 1 + round % 5 : 1 + round % 55;
        for (unsigned n = random_below(600); n > 0; n--)
            counts[random_below(BYTE_VALUES)] = random_word() >> (63 - random_below(bits));
        uint16_t lengths[SYMBOL_COUNT];
        uint16_t expected[SYMBOL_COUNT];
        huffman_lengths(counts, lengths);
        plain_huffman(counts, expected);
        REQUIRE(memcmp(lengths, expected, sizeof lengths) == 0);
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

void package_merge_matches_brute_force(void)
{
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
        uint64_t cost = 0;
        for (unsigned symbol = 0; symbol < symbols; symbol++)
            cost += counts[symbol] * lengths[symbol];
        REQUIRE(code.size == symbols && code.longest <= limit && code_fit(&code) == CODE_COMPLETE);
        REQUIRE(cost == least_cost(counts, symbols, limit, 1U << limit));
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
