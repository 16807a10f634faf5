/* A frequency table as a bar chart, commonest symbol first. */
#ifndef VIEW_CHART_H
#define VIEW_CHART_H

#include "huffman/alphabet.h"
#include "io/output.h"
#include "process/terminal.h"

/* The alphabet must be sorted, or NULL. Fails only if memory is short. */
bool chart_draw(struct output *output, const struct alphabet *alphabet, const uint64_t *counts,
                struct terminal terminal, struct error *error);

#endif
