#include "table/builder.h"

#include <inttypes.h>

#include "huffman/label.h"

void rows_clear(struct rows *rows)
{
    memset(rows, 0, offsetof(struct rows, words));
}

bool rows_add(struct rows *rows, const struct row *row, const struct lines *lines,
              struct error *error)
{
    const unsigned symbol = row->symbol;
    if (rows->lines[symbol] > 0)
        return fail_here(lines, error, "symbol %u %s is repeated from line %" PRIu64, symbol,
                         LABEL(symbol), rows->lines[symbol]);
    if (row->value > UINT64_MAX - rows->total)
        return fail_here(lines, error, SUM_TOO_LARGE);
    rows->count++;
    rows->total += row->value;
    rows->lines[symbol] = lines->number;
    rows->values[symbol] = row->value;
    rows->has_word[symbol] = row->has_word;
    if (row->has_word)
        rows->words[symbol] = row->word;
    return true;
}

static bool check_canonical(const struct rows *rows, const struct code *code,
                            const struct lines *lines, struct error *error)
{
    struct codeword words[SYMBOL_COUNT];
    code_words(code, words);
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        if (!rows->has_word[symbol] || !memcmp(&rows->words[symbol], &words[symbol], sizeof *words))
            continue;
        char digits[CODE_MAX_LENGTH + 1] = {0};
        codeword_write(digits, &words[symbol], code->lengths[symbol]);
        return fail_at(lines, rows->lines[symbol], error,
                       "the canonical code of %s is %s; huff-table --recode converts other codes",
                       LABEL(symbol), digits);
    }
    return true;
}

static bool check_prefix_free(const struct rows *rows, const struct code *code,
                              const struct lines *lines, struct error *error)
{
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned shorter = code->symbols[i];
        const unsigned length = code->lengths[shorter];
        for (unsigned j = i + 1; rows->has_word[shorter] && j < code->size; j++) {
            const unsigned longer = code->symbols[j];
            if (rows->has_word[longer] &&
                codeword_shared_bits(&rows->words[shorter], &rows->words[longer], length) == length)
                return fail_at(lines, rows->lines[longer], error,
                               "not a prefix code: the code of %s starts with that of %s",
                               LABEL(longer), LABEL(shorter));
        }
    }
    return true;
}

bool rows_to_code(const struct rows *rows, bool any_code, struct code *code,
                  const struct lines *lines, struct error *error)
{
    uint16_t lengths[SYMBOL_COUNT];
    uint64_t last_line = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        lengths[symbol] = (uint16_t)rows->values[symbol];
        last_line = MAX(last_line, rows->lines[symbol]);
    }
    code_from_lengths(code, lengths);
    if (any_code && !check_prefix_free(rows, code, lines, error))
        return false;
    if (code_fit(code) == CODE_OVERSUBSCRIBED)
        return fail_at(lines, last_line, error,
                       "the code is over-subscribed: no prefix code has these lengths; is this a "
                       "frequency table?");
    return any_code || check_canonical(rows, code, lines, error);
}
