#include "table/builder.h"

#include <inttypes.h>
#include <stdlib.h>

#include "huffman/label.h"
#include "huffman/trie.h"

static bool resize(uint64_t **array, uint32_t room)
{
    uint64_t *const resized = realloc(*array, room * sizeof *resized);
    if (resized)
        *array = resized;
    return resized;
}

static bool make_room(struct table_builder *builder, uint32_t room, struct error *error)
{
    bool *const has_word = realloc(builder->has_word, room * sizeof *has_word);
    if (has_word)
        builder->has_word = has_word;
    if (!has_word || !resize(&builder->values, room) || !resize(&builder->lines, room) ||
        !resize(&builder->words, room))
        return fail_memory(error);
    builder->room = room;
    return true;
}

bool builder_init(struct table_builder *builder, struct error *error)
{
    if (!make_room(builder, SYMBOL_COUNT, error))
        return false;
    builder_clear(builder);
    return true;
}

void builder_free(struct table_builder *builder)
{
    alphabet_free(&builder->alphabet);
    free(builder->values);
    free(builder->lines);
    free(builder->has_word);
    free(builder->words);
    free(builder->long_words.bytes);
}

void builder_clear(struct table_builder *builder)
{
    if (builder->is_named)
        alphabet_free(&builder->alphabet);
    builder->is_named = false;
    builder->count = 0;
    builder->total = 0;
    builder->scale = UNSCALED;
    memset(builder->lines, 0, SYMBOL_COUNT * sizeof *builder->lines);
    memset(builder->values, 0, SYMBOL_COUNT * sizeof *builder->values);
    builder->long_words.size = 0;
}

void builder_use_names(struct table_builder *builder)
{
    builder_clear(builder);
    builder->is_named = true;
}

static NEVER_INLINE bool keep_long_word(struct table_builder *builder, const struct row *row,
                                        struct error *error)
{
    builder->words[row->symbol] = builder->long_words.size;
    return buffer_append(&builder->long_words, &row->word, sizeof row->word) || fail_memory(error);
}

static ALWAYS_INLINE bool keep_row(struct table_builder *builder, const struct row *row,
                                   const struct lines *lines, struct error *error)
{
    const unsigned symbol = row->symbol;
    const uint64_t value = row->value;
    if (value > UINT64_MAX - builder->total)
        return fail_at(lines, row->line, error, SUM_TOO_LARGE);
    builder->count++;
    builder->total += value;
    builder->lines[symbol] = row->line;
    builder->values[symbol] = value;
    builder->has_word[symbol] = row->has_word;
    if (!row->has_word)
        return true;
    builder->words[symbol] = row->word.limbs[0];
    return value <= 64 || keep_long_word(builder, row, error);
}

static NEVER_INLINE bool refuse_repeat(const struct table_builder *builder, const struct row *row,
                                       const struct lines *lines, struct error *error)
{
    const unsigned symbol = row->symbol;
    if (builder->is_named)
        return fail_at(lines, row->line, error, "symbol %s is repeated from line %" PRIu64,
                       SYMBOL_SHOWN(&builder->alphabet, symbol), builder->lines[symbol]);
    return fail_at(lines, row->line, error, "symbol %u %s is repeated from line %" PRIu64, symbol,
                   LABEL(symbol), builder->lines[symbol]);
}

bool builder_add(struct table_builder *builder, const struct row *row, const struct lines *lines,
                 struct error *error)
{
    if (builder->lines[row->symbol] > 0)
        return refuse_repeat(builder, row, lines, error);
    return keep_row(builder, row, lines, error);
}

bool builder_add_named(struct table_builder *builder, struct symbol_name name, struct row *row,
                       const struct lines *lines, struct error *error)
{
    const uint32_t known = builder->alphabet.size;
    if (known == builder->room && !make_room(builder, 2 * known, error))
        return false;
    uint32_t symbol = 0;
    if (!alphabet_add(&builder->alphabet, name, &symbol, error)) {
        error_locate(error, lines->name, row->line);
        return false;
    }
    row->symbol = symbol;
    if (symbol < known)
        return refuse_repeat(builder, row, lines, error);
    return keep_row(builder, row, lines, error);
}

/* A code that is being held to the codewords which came with its rows. */
struct check {
    const struct table_builder *builder;
    const struct table *table;
    const uint32_t *old_numbers; /* of sorted symbols, by which their rows are kept; or NULL */
    const struct lines *lines;
    struct error *error;
};

static ALWAYS_INLINE uint32_t row_of(const struct check *check, uint32_t symbol)
{
    return check->old_numbers ? check->old_numbers[symbol] : symbol;
}

#define refuse_row(check, symbol, ...)                                                             \
    fail_at((check)->lines, (check)->builder->lines[row_of(check, symbol)], (check)->error,        \
            __VA_ARGS__)

/* False if the symbol's row gave only a length. */
static ALWAYS_INLINE bool given_word(const struct check *check, uint32_t symbol,
                                     struct codeword *word)
{
    const struct table_builder *const builder = check->builder;
    const uint32_t row = row_of(check, symbol);
    if (!builder->has_word[row])
        return false;
    *word = (struct codeword){{builder->words[row]}};
    if (RARELY(check->table->codebook.lengths[symbol] > 64))
        memcpy(word, builder->long_words.bytes + builder->words[row], sizeof *word);
    return true;
}

static bool check_canonical(const struct check *check)
{
    const struct codebook *const codebook = &check->table->codebook;
    struct codeword canonical = {{0}};
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        const unsigned length = codebook->lengths[symbol];
        struct codeword given;
        if (given_word(check, symbol, &given) && !codeword_equals(&given, &canonical, length)) {
            char digits[CODE_MAX_LENGTH + 1] = {0};
            codeword_write(digits, &canonical, length);
            return refuse_row(
                check, symbol,
                "the canonical code of %s is %s; huff-table --recode converts other codes",
                SYMBOL_SHOWN(check->table->alphabet, symbol), digits);
        }
        codeword_advance(&canonical, length);
    }
    return true;
}

static bool fill_trie(const struct check *check, struct trie *trie)
{
    const struct codebook *const codebook = &check->table->codebook;
    const struct alphabet *const alphabet = check->table->alphabet;
    /* Shortest first, so a codeword can only run into one that it starts with. */
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        struct codeword word;
        if (!given_word(check, symbol, &word))
            continue;
        if (!trie_reserve(trie, codebook->lengths[symbol]))
            return fail_memory(check->error);
        const int32_t prefix = trie_insert(trie, symbol, &word, codebook->lengths[symbol]);
        if (prefix != TRIE_NONE)
            return refuse_row(
                check, symbol, "not a prefix code: the code of %s starts with that of %s",
                SYMBOL_SHOWN(alphabet, symbol), SYMBOL_SHOWN(alphabet, (uint32_t)prefix));
    }
    return true;
}

static bool check_prefix_free(const struct check *check)
{
    struct trie trie;
    trie_init(&trie);
    const bool ok = fill_trie(check, &trie);
    trie_free(&trie);
    return ok;
}

static bool check_code(const struct check *check, bool any_code)
{
    if (any_code && !check_prefix_free(check))
        return false;
    if (codebook_fit(&check->table->codebook) != CODE_OVERSUBSCRIBED)
        return any_code || check_canonical(check);
    uint64_t last_line = 0;
    for (uint32_t row = 0; row < builder_symbol_count(check->builder); row++)
        last_line = MAX(last_line, check->builder->lines[row]);
    return fail_at(check->lines, last_line, check->error,
                   "the code is over-subscribed: no prefix code has these lengths; is this a "
                   "frequency table?");
}

static bool make_code(const struct table_builder *builder, struct table *table, struct error *error)
{
    const uint32_t symbol_count = builder_symbol_count(builder);
    uint16_t *const lengths = calloc((size_t)symbol_count + 1, sizeof *lengths);
    if (!lengths)
        return fail_memory(error);
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++)
        lengths[symbol] = (uint16_t)builder->values[symbol];
    bool ok = true;
    if (builder->is_named) {
        ok = codebook_from_lengths(&table->codebook, lengths, symbol_count) || fail_memory(error);
    } else {
        code_from_lengths(&table->code, lengths);
        table->codebook = codebook_of(&table->code);
    }
    free(lengths);
    return ok;
}

bool builder_finish(struct table_builder *builder, enum table_kind kind, bool any_code,
                    struct table *table, const struct lines *lines, struct error *error)
{
    table->alphabet = builder->is_named ? &builder->alphabet : NULL;
    table->counts = kind == TABLE_OF_COUNTS ? builder->values : NULL;
    table->scale = builder->scale;
    table->codebook = (struct codebook){0};
    uint32_t *const old_numbers =
        builder->is_named ? alphabet_sort(&builder->alphabet, builder->values) : NULL;
    if (builder->is_named && !old_numbers)
        return fail_memory(error);
    const struct check check = {builder, table, old_numbers, lines, error};
    const bool ok = kind == TABLE_OF_COUNTS ||
                    (make_code(builder, table, error) && check_code(&check, any_code));
    free(old_numbers);
    return ok;
}
