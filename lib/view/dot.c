#include "view/dot.h"

#include "huffman/label.h"
#include "huffman/trie.h"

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

/* A node is named for the `depth` bits that lead to it. */
static void write_subtree(struct output *output, const struct trie *trie, int32_t node, char *bits,
                          int depth)
{
    if (!trie_is_inner(node)) {
        output_format(output, "    n%.*s [shape=box, style=rounded, height=0.3, ", depth, bits);
        write_label(output, LABEL((unsigned)node));
        output_text(output, "];\n");
        return;
    }
    for (int bit = 0; bit <= 1; bit++) {
        if (trie_child(trie, node, bit) == TRIE_NONE)
            continue;
        bits[depth] = (char)('0' + bit);
        output_format(output, "    n%.*s -> n%.*s [label=\"%d\"];\n", depth, bits, depth + 1, bits,
                      bit);
        write_subtree(output, trie, trie_child(trie, node, bit), bits, depth + 1);
    }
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

    struct trie trie;
    char bits[CODE_MAX_LENGTH + 1] = {0};
    trie_from_code(&trie, code);
    write_subtree(output, &trie, TRIE_ROOT, bits, 0);
    output_text(output, "}\n");
}
