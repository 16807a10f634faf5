/* A frequency table as a bar chart, commonest symbol first. */
#ifndef VIEW_CHART_H
#define VIEW_CHART_H

#include "huffman/symbol.h"
#include "io/output.h"
#include "process/terminal.h"

void chart_write(struct output *output, const uint64_t counts[SYMBOL_COUNT],
                 struct terminal terminal);

#endif
