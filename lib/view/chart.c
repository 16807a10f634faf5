#include "view/chart.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "huffman/entropy.h"
#include "huffman/label.h"

struct bar {
    uint64_t count;
    unsigned symbol;
};

static int commonest_first(const void *first, const void *second)
{
    const struct bar *const a = first;
    const struct bar *const b = second;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return a->symbol < b->symbol ? -1 : 1;
}

/* Unicode has blocks in eighths of a column. Whatever occurs at all gets the least there is. */
static void draw(struct output *output, double columns, bool utf8)
{
    static const char *const eighths[] = {"",       "\u258f", "\u258e", "\u258d", "\u258c",
                                          "\u258b", "\u258a", "\u2589", "\u2588"};
    const unsigned steps_per_column = utf8 ? 8 : 1;
    const unsigned steps = MAX((unsigned)(columns * steps_per_column + 0.5), 1);
    for (unsigned i = 0; i < steps / steps_per_column; i++)
        output_text(output, utf8 ? eighths[8] : "#");
    output_text(output, eighths[steps % steps_per_column]);
}

void chart_write(struct output *output, const uint64_t counts[SYMBOL_COUNT],
                 struct terminal terminal)
{
    struct bar bars[SYMBOL_COUNT] = {{0}};
    size_t size = 0;
    int label_width = 0;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        if (counts[symbol] > 0) {
            bars[size++] = (struct bar){counts[symbol], symbol};
            label_width = MAX(label_width, (int)strlen(LABEL(symbol)));
        }
    }
    qsort(bars, size, sizeof *bars, commonest_first);

    const double total = (double)counts_total(counts);
    const int count_width = snprintf(NULL, 0, "%" PRIu64, bars[0].count);
    const int room = (int)terminal.columns - label_width - count_width - (int)strlen("  100.0% ");
    for (const struct bar *bar = bars; bar < bars + size; bar++) {
        const double count = (double)bar->count;
        output_format(output, "%-*s %*" PRIu64 " %5.1f%%", label_width, LABEL(bar->symbol),
                      count_width, bar->count, 100 * count / total);
        if (room > 0) {
            output_text(output, " ");
            draw(output, room * count / (double)bars[0].count, terminal.utf8);
        }
        output_text(output, "\n");
    }
}
