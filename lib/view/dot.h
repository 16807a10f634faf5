/* A code's trie as a Graphviz graph. */
#ifndef FORMAT_DOT_H
#define FORMAT_DOT_H

#include "code/code.h"
#include "os/output.h"

/* `title` may be empty. */
void dot_write(struct output *output, const struct code *code, const char *title);

#endif
