#include "table/builder.h"

#include <inttypes.h>

#include "huffman/label.h"
#include "huffman/trie.h"

void builder_clear(struct table_builder *builder)
{
    builder->count = 0;
    builder->total = 0;
    memset(builder->lines, 0, sizeof builder->lines);
    memset(builder->values, 0, sizeof builder->values);
    memset(builder->has_word, 0, sizeof builder->has_word);
    builder->scale = UNSCALED;
}

bool builder_add(struct table_builder *builder, const struct row *row, const struct lines *lines,
                 struct error *error)
{
    const unsigned symbol = row->symbol;
    if (builder->lines[symbol] > 0)
        return fail_at(lines, row->line, error, "symbol %u %s is repeated from line %" PRIu64,
                       symbol, LABEL(symbol), builder->lines[symbol]);
    const uint64_t value = row->value;
    if (value > UINT64_MAX - builder->total)
        return fail_at(lines, row->line, error, SUM_TOO_LARGE);
    builder->count++;
    builder->total += value;
    builder->lines[symbol] = row->line;
    builder->values[symbol] = value;
    builder->has_word[symbol] = row->has_word;
    if (row->has_word)
        builder->words[symbol] = row->word;
    return true;
}

static bool check_canonical(const struct table_builder *builder, const struct code *code,
                            const struct lines *lines, struct error *error)
{
    struct codeword words[SYMBOL_COUNT];
    code_words(code, words);
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        if (!builder->has_word[symbol] ||
            !memcmp(&builder->words[symbol], &words[symbol], sizeof *words))
            continue;
        char digits[CODE_MAX_LENGTH + 1] = {0};
        codeword_write(digits, &words[symbol], code->lengths[symbol]);
        return fail_at(lines, builder->lines[symbol], error,
                       "the canonical code of %s is %s; huff-table --recode converts other codes",
                       LABEL(symbol), digits);
    }
    return true;
}

static bool check_prefix_free(const struct table_builder *builder, const struct code *code,
                              const struct lines *lines, struct error *error)
{
    struct trie trie;
    trie_clear(&trie);
    /* Shortest first, so a codeword can only run into one that it starts with. */
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        if (!builder->has_word[symbol])
            continue;
        const int32_t prefix =
            trie_insert(&trie, symbol, &builder->words[symbol], code->lengths[symbol]);
        if (prefix != TRIE_NONE)
            return fail_at(lines, builder->lines[symbol], error,
                           "not a prefix code: the code of %s starts with that of %s",
                           LABEL(symbol), LABEL((unsigned)prefix));
    }
    return true;
}

bool builder_to_code(const struct table_builder *builder, bool any_code, struct code *code,
                     const struct lines *lines, struct error *error)
{
    uint16_t lengths[SYMBOL_COUNT];
    uint64_t last_line = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        lengths[symbol] = (uint16_t)builder->values[symbol];
        last_line = MAX(last_line, builder->lines[symbol]);
    }
    code_from_lengths(code, lengths);
    if (any_code && !check_prefix_free(builder, code, lines, error))
        return false;
    if (code_fit(code) == CODE_OVERSUBSCRIBED)
        return fail_at(lines, last_line, error,
                       "the code is over-subscribed: no prefix code has these lengths; is this a "
                       "frequency table?");
    return any_code || check_canonical(builder, code, lines, error);
}
