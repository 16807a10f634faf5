#include "table/writer.h"

#include "base/decimal.h"
#include "huffman/label.h"

enum { ROW_MAX_SIZE = 2 * DECIMAL_MAX_SIZE + CODE_MAX_LENGTH + LABEL_SIZE + 4 };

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

static char *start_row(struct output *output, unsigned symbol, uint64_t value)
{
    char *to = decimal_write(output_reserve(output, ROW_MAX_SIZE), symbol);
    *to++ = '\t';
    return decimal_write(to, value);
}

static void end_row(struct output *output, char *to, unsigned symbol)
{
    *to++ = '\t';
    to = label_write(to, symbol);
    *to++ = '\n';
    output_commit(output, to);
}

void table_write_counts(struct output *output, const uint64_t counts[SYMBOL_COUNT])
{
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        if (counts[symbol] > 0)
            end_row(output, start_row(output, symbol, counts[symbol]), symbol);
}

void table_write_code(struct output *output, const struct code *code)
{
    struct codeword words[SYMBOL_COUNT];
    code_words(code, words);
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        const unsigned length = code->lengths[symbol];
        char *to = start_row(output, symbol, length);
        *to++ = '\t';
        end_row(output, codeword_write(to, &words[symbol], length), symbol);
    }
}

void table_write_end(struct output *output, bool omitted)
{
    output_text(output, omitted ? OMITTED_LINE "\n#end\n" : "#end\n");
}
