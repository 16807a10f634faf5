#include "table/writer.h"

#include "table/own_row.h"

void table_write_opener(struct output *output, enum table_kind kind, bool is_named)
{
    output_format(output, "%s %s\n", table_opener(kind), table_version(is_named));
}

static void write_directive(struct output *output, const char *word, const char *value)
{
    output_text(output, word);
    output_text(output, *value ? " " : "");
    output_escaped(output, value);
    output_text(output, "\n");
}

void table_write_heading(struct output *output, const char *path, const char *name)
{
    if (*path)
        write_directive(output, "#file", path);
    if (strcmp(name, table_default_name(path)) != 0)
        write_directive(output, "#name", name);
}

void table_write_counts(struct output *output, const uint64_t counts[SYMBOL_COUNT])
{
    uint16_t present[SYMBOL_COUNT];
    size_t size = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        present[size] = (uint16_t)symbol;
        size += counts[symbol] > 0;
    }
    for (size_t i = 0; i < size; i++)
        output_commit(output, own_row_write(output_reserve(output, OWN_ROW_ROOM), present[i],
                                            counts[present[i]], NULL));
}

static void write_named_row(struct output *output, struct symbol_name name, uint64_t value,
                            const struct codeword *word)
{
    output_commit(output,
                  named_row_write(output_reserve(output, NAMED_ROW_ROOM), name, value, word));
}

void table_write_named_counts(struct output *output, const struct alphabet *alphabet,
                              const uint64_t *counts)
{
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++)
        if (counts[symbol] > 0)
            write_named_row(output, alphabet_name(alphabet, symbol), counts[symbol], NULL);
}

/* Canonical order takes the names from all over memory, so each is asked for well ahead. */
static void write_named_code(struct output *output, const struct alphabet *alphabet,
                             const struct codebook *codebook)
{
    enum { AHEAD = 16 };
    const uint32_t *const symbols = codebook->symbols;
    struct codeword word = {{0}};
    for (uint32_t i = 0; i < codebook->size; i++) {
        if (i + AHEAD < codebook->size)
            PREFETCH(alphabet_name(alphabet, symbols[i + AHEAD]).bytes);
        const unsigned length = codebook->lengths[symbols[i]];
        write_named_row(output, alphabet_name(alphabet, symbols[i]), length, &word);
        codeword_advance(&word, length);
    }
}

void table_write_codebook(struct output *output, const struct alphabet *alphabet,
                          const struct codebook *codebook)
{
    if (alphabet) {
        write_named_code(output, alphabet, codebook);
        return;
    }
    struct codeword word = {{0}};
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        const unsigned length = codebook->lengths[symbol];
        output_commit(output,
                      own_row_write(output_reserve(output, OWN_ROW_ROOM), symbol, length, &word));
        codeword_advance(&word, length);
    }
}

void table_write_code(struct output *output, const struct code *code)
{
    const struct codebook codebook = codebook_of(code);
    table_write_codebook(output, NULL, &codebook);
}

void table_write_end(struct output *output, bool omitted)
{
    output_text(output, omitted ? OMITTED_LINE "\n#end\n" : "#end\n");
}
