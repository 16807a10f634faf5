#include "table/writer.h"

#include "table/own_row.h"

void table_write_opener(struct output *output, enum table_kind kind)
{
    output_text(output, table_opener(kind));
    output_text(output, " " TABLE_VERSION "\n");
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

void table_write_code(struct output *output, const struct code *code)
{
    struct codeword words[SYMBOL_COUNT];
    code_words(code, words);
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        output_commit(output, own_row_write(output_reserve(output, OWN_ROW_ROOM), symbol,
                                            code->lengths[symbol], &words[symbol]));
    }
}

void table_write_end(struct output *output, bool omitted)
{
    output_text(output, omitted ? OMITTED_LINE "\n#end\n" : "#end\n");
}
