#include "view/chart.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "huffman/entropy.h"
#include "huffman/label.h"

struct bar {
    uint64_t count;
    uint32_t symbol;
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

/*
 * How many columns a terminal gives a character. This knows the large blocks of combining marks and
 * of wide characters, which is near enough for lining up a chart, and needs no locale.
 */
static int width_of(uint32_t point)
{
    static const struct {
        uint32_t first, last;
        int width;
    } blocks[] = {{0x300, 0x36f, 0},     {0x1100, 0x115f, 2},  {0x200b, 0x200f, 0},
                  {0x2e80, 0xa4cf, 2},   {0xac00, 0xd7a3, 2},  {0xf900, 0xfaff, 2},
                  {0xfe00, 0xfe0f, 0},   {0xfeff, 0xfeff, 0},  {0xff00, 0xff60, 2},
                  {0x1f300, 0x1faff, 2}, {0x20000, 0x3fffd, 2}};
    for (size_t i = 0; i < COUNT_OF(blocks) && point >= blocks[i].first; i++)
        if (point <= blocks[i].last)
            return blocks[i].width;
    return 1;
}

/* Returns a label's width, having cut it to end in "..." if it was over `most`. */
static int fit_label(char *label, int most)
{
    static const char mark[] = "...";
    char *cut = label;
    int width = 0;
    int cut_width = 0;
    while (*label && width <= most) {
        if (width + (int)strlen(mark) <= most) {
            cut = label;
            cut_width = width;
        }
        uint32_t point = 0;
        label += utf8_read(label, UTF8_MAX_SIZE, &point);
        width += width_of(point);
    }
    if (width <= most)
        return width;
    memcpy(cut, mark, sizeof mark);
    return cut_width + (int)strlen(mark);
}

static void write_bars(struct output *output, const struct alphabet *alphabet,
                       const struct bar *bars, size_t size, double total, struct terminal terminal)
{
    const int widest = MAX((int)terminal.columns / 2, LABEL_SIZE);
    char label[SPELLING_SIZE];
    int label_width = 0;
    for (const struct bar *bar = bars; bar < bars + size; bar++) {
        symbol_write(label, alphabet, bar->symbol);
        const int width = fit_label(label, widest);
        label_width = MAX(label_width, width);
    }

    const int count_width = snprintf(NULL, 0, "%" PRIu64, bars[0].count);
    const int room = (int)terminal.columns - label_width - count_width - (int)strlen("  100.0% ");
    for (const struct bar *bar = bars; bar < bars + size; bar++) {
        symbol_write(label, alphabet, bar->symbol);
        const int width = fit_label(label, widest);
        output_text(output, label);
        for (int column = width; column < label_width; column++)
            output_text(output, " ");
        const double count = (double)bar->count;
        output_format(output, " %*" PRIu64 " %5.1f%%", count_width, bar->count,
                      100 * count / total);
        if (room > 0) {
            output_text(output, " ");
            draw(output, room * count / (double)bars[0].count, terminal.utf8);
        }
        output_text(output, "\n");
    }
}

bool chart_draw(struct output *output, const struct alphabet *alphabet, const uint64_t *counts,
                struct terminal terminal, struct error *error)
{
    const uint32_t symbol_count = alphabet_size(alphabet);
    struct bar *const bars = calloc((size_t)symbol_count + 1, sizeof *bars);
    if (!bars)
        return fail_memory(error);
    size_t size = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++)
        if (counts[symbol] > 0)
            bars[size++] = (struct bar){counts[symbol], symbol};
    qsort(bars, size, sizeof *bars, commonest_first);
    write_bars(output, alphabet, bars, size, (double)counts_sum(counts, symbol_count), terminal);
    free(bars);
    return true;
}
