#include "view/dot.h"

#include "huffman/label.h"
#include "huffman/trie.h"

/* Graphviz refuses a quoted string of 16 KiB, but joins shorter ones that have + between them. */
enum { PART_SIZE = 2048 };

struct graph {
    struct output *output;
    const struct alphabet *alphabet;
    struct trie trie;
    char bits[CODE_MAX_LENGTH + 1]; /* that lead to the current node, and are its name */
    char symbol[SPELLING_SIZE];
};

/* Backslashes, quotes and entities all mean something in a label, and none is to be obeyed. */
static void write_label(struct output *output, const char *text)
{
    output_text(output, "label=\"");
    for (size_t size = 0; *text; text++, size++) {
        if (size >= PART_SIZE && !utf8_is_continuation(*text)) {
            output_text(output, "\" + \"");
            size = 0;
        }
        if (*text == '\\' || *text == '"')
            output_text(output, "\\");
        output_write(output, text, 1);
        if (*text == '&')
            output_text(output, "amp;");
    }
    output_text(output, "\"");
}

static void write_subtree(struct graph *graph, int32_t node, int depth)
{
    struct output *const output = graph->output;
    char *const bits = graph->bits;
    if (!trie_is_inner(node)) {
        output_format(output, "    n%.*s [shape=box, style=rounded, height=0.3, ", depth, bits);
        symbol_write(graph->symbol, graph->alphabet, (uint32_t)node);
        write_label(output, graph->symbol);
        output_text(output, "];\n");
        return;
    }
    for (int bit = 0; bit <= 1; bit++) {
        const int32_t child = trie_child(&graph->trie, node, bit);
        if (child == TRIE_NONE)
            continue;
        bits[depth] = (char)('0' + bit);
        output_format(output, "    n%.*s -> n%.*s [label=\"%d\"];\n", depth, bits, depth + 1, bits,
                      bit);
        write_subtree(graph, child, depth + 1);
    }
}

bool dot_write(struct output *output, const struct alphabet *alphabet,
               const struct codebook *codebook, const char *title, struct error *error)
{
    struct graph graph = {.output = output, .alphabet = alphabet};
    const bool has_trie = trie_from_codebook(&graph.trie, codebook);
    if (has_trie) {
        output_text(output, "digraph code {\n    graph [ordering=out, labelloc=t, ranksep=0.25, ");
        write_label(output, SHOWN(title));
        output_text(output,
                    "];\n"
                    "    node [shape=point, width=0.08, fontname=monospace];\n"
                    "    edge [arrowhead=none, fontsize=10];\n"
                    "    n;\n");
        write_subtree(&graph, TRIE_ROOT, 0);
        output_text(output, "}\n");
    }
    trie_free(&graph.trie);
    return has_trie || fail_memory(error);
}
