#include "view/dot.h"

#include "huffman/label.h"

/* Backslashes, quotes and entities all mean something in a label, and none is to be obeyed. */
static void write_label(struct output *output, const char *text)
{
    output_text(output, "label=\"");
    for (; *text; text++) {
        if (*text == '\\' || *text == '"')
            output_text(output, "\\");
        output_write(output, text, 1);
        if (*text == '&')
            output_text(output, "amp;");
    }
    output_text(output, "\"");
}

/* Nodes are named for the bits that lead to them. Those up to `known` bits exist already. */
static void write_branch(struct output *output, const struct codeword *word, unsigned known,
                         unsigned length, unsigned symbol)
{
    char bits[CODE_MAX_LENGTH + 1] = {0};
    codeword_write(bits, word, length);
    for (int depth = (int)known; depth < (int)length; depth++)
        output_format(output, "    n%.*s -> n%.*s [label=\"%c\"];\n", depth, bits, depth + 1, bits,
                      bits[depth]);
    output_format(output, "    n%s [shape=box, style=rounded, height=0.3, ", bits);
    write_label(output, LABEL(symbol));
    output_text(output, "];\n");
}

void dot_write(struct output *output, const struct code *code, const char *title)
{
    output_text(output, "digraph code {\n    graph [ordering=out, labelloc=t, ranksep=0.25, ");
    write_label(output, SHOWN(title));
    output_text(output,
                "];\n"
                "    node [shape=point, width=0.08, fontname=monospace];\n"
                "    edge [arrowhead=none, fontsize=10];\n"
                "    n;\n");

    struct codeword words[SYMBOL_COUNT];
    code_words(code, words);
    /* Canonical order is the trie's order from left to right. */
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        const unsigned length = code->lengths[symbol];
        const unsigned known =
            i > 0 ? codeword_shared_bits(&words[code->symbols[i - 1]], &words[symbol], length) : 0;
        write_branch(output, &words[symbol], known, length, symbol);
    }
    output_text(output, "}\n");
}
