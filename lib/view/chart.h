/* A frequency table as a bar chart, commonest symbol first. */
#ifndef FORMAT_CHART_H
#define FORMAT_CHART_H

#include "code/symbol.h"
#include "os/output.h"
#include "os/terminal.h"

void chart_write(struct output *output, const uint64_t counts[SYMBOL_COUNT],
                 struct terminal terminal);

#endif
