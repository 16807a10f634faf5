/* A code's trie as a Graphviz graph. */
#ifndef VIEW_DOT_H
#define VIEW_DOT_H

#include "huffman/canonical.h"
#include "io/output.h"

/* `title` may be empty. */
void dot_write(struct output *output, const struct code *code, const char *title);

#endif
