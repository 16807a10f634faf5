#include "job/code_building.h"

#include "huffman/entropy.h"
#include "huffman/lengths.h"
#include "huffman/package_merge.h"
#include "table/reader.h"
#include "table/writer.h"
#include "view/dot.h"
#include "view/stats.h"

struct shaper {
    const struct shape_request *request;
    struct output *output;
    const char *source; /* the file being read, for errors */
    bool shown_any;
    struct table sum;
    struct table held; /* its figures wait until it is known whether it is the last */
};

static bool make_code(const struct shaper *shaper, struct table *table, struct error *error)
{
    const struct shape_request *const request = shaper->request;
    const char *const subject = *table->path ? path_title(table->path) : shaper->source;
    uint64_t weights[SYMBOL_COUNT];
    uint64_t total = counts_total(table->counts);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        const bool added = request->complete && table->counts[symbol] == 0;
        weights[symbol] = table->counts[symbol] + added;
        if (added && ++total == 0)
            return fail(error, subject, "with --complete, " SUM_TOO_LARGE);
    }

    uint16_t lengths[SYMBOL_COUNT];
    huffman_lengths(weights, lengths);
    code_from_lengths(&table->code, lengths);
    if (table->code.longest <= request->max_length)
        return true;
    const unsigned least = package_merge_least_limit(table->code.size);
    if (request->max_length < least)
        return fail(error, subject, "--max-length %u is too small: %u symbols need %u bits",
                    request->max_length, table->code.size, least);
    package_merge_lengths(weights, request->max_length, lengths);
    code_from_lengths(&table->code, lengths);
    return true;
}

static bool show(struct shaper *shaper, struct table *table, struct error *error)
{
    struct output *const output = shaper->output;
    if (!shaper->request->recode && !make_code(shaper, table, error))
        return false;
    /* Only #file parts one table from the one before. */
    const char *const path = *table->path || !shaper->shown_any ? table->path : "-";

    switch (shaper->request->view) {
    case VIEW_TABLE:
        table_write_heading(output, path, table->name);
        table_write_code(output, &table->code);
        break;
    case VIEW_STATS:
        if (shaper->shown_any)
            stats_write(output, &shaper->held, false);
        table_write_heading(output, path, table->name);
        shaper->held = *table;
        break;
    case VIEW_DOT:
        dot_write(output, &table->code, table->name);
        break;
    }
    shaper->shown_any = true;
    return output_check(output, error);
}

static bool take_table(void *context, struct table *table, struct error *error)
{
    struct shaper *const shaper = context;
    if (!shaper->request->merge)
        return show(shaper, table, error);
    if (counts_total(table->counts) > UINT64_MAX - counts_total(shaper->sum.counts))
        return fail(error, shaper->source, "with --merge, " SUM_TOO_LARGE);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        shaper->sum.counts[symbol] += table->counts[symbol];
    return true;
}

bool shape_tables(const struct shape_request *request, struct output *output, struct error *error)
{
    struct shaper shaper = {.request = request, .output = output};
    const struct table_reading reading = {request->recode ? TABLE_OF_CODES : TABLE_OF_COUNTS,
                                          request->recode, take_table, &shaper};
    if (request->view == VIEW_TABLE)
        table_write_opener(output, TABLE_OF_CODES);
    for (size_t i = 0; i < request->path_count; i++) {
        shaper.source = path_title(request->paths[i]);
        if (!tables_read(request->paths[i], &reading, error))
            return false;
    }
    if (request->merge && !show(&shaper, &shaper.sum, error))
        return false;
    if (request->view == VIEW_TABLE)
        table_write_end(output);
    if (request->view == VIEW_STATS && shaper.shown_any)
        stats_write(output, &shaper.held, true);
    return true;
}
