/* A code's trie as a Graphviz graph. */
#ifndef VIEW_DOT_H
#define VIEW_DOT_H

#include "huffman/alphabet.h"
#include "huffman/canonical.h"
#include "io/output.h"

/* The alphabet may be NULL, and the title empty. Fails only if memory is short. */
bool dot_write(struct output *output, const struct alphabet *alphabet,
               const struct codebook *codebook, const char *title, struct error *error);

#endif
