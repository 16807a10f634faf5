#include "job/code_building.h"

#include "huffman/entropy.h"
#include "huffman/lengths.h"
#include "huffman/package_merge.h"
#include "table/reader.h"
#include "table/writer.h"
#include "view/dot.h"
#include "view/stats.h"

struct code_builder {
    const struct code_request *request;
    struct output *output;
    const char *source; /* the file being read, for errors */
    bool shown_any;
    struct table sum;
    struct table held; /* its figures wait until it is known whether it is the last */
};

static bool make_code(const struct code_builder *code_builder, struct table *table,
                      struct error *error)
{
    const struct code_request *const request = code_builder->request;
    const char *const subject = *table->path ? path_title(table->path) : code_builder->source;
    uint64_t weights[SYMBOL_COUNT];
    uint64_t total = counts_total(table->counts);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        const bool added = request->complete && table->counts[symbol] == 0;
        weights[symbol] = table->counts[symbol] + added;
        if (added && ++total == 0)
            return fail(error, subject, "with --complete, " SUM_TOO_LARGE);
    }

    huffman_code(weights, &table->code);
    if (table->code.longest <= request->max_length)
        return true;
    const unsigned least = package_merge_least_limit(table->code.size);
    if (request->max_length < least)
        return fail(error, subject, "--max-length %u is too small: %u symbols need %u bits",
                    request->max_length, table->code.size, least);
    uint16_t lengths[SYMBOL_COUNT];
    package_merge_lengths(weights, request->max_length, lengths);
    code_from_lengths(&table->code, lengths);
    return true;
}

/* Counts for which the code is the best, and so large that the absent symbols together are few. */
static void imply_counts(struct table *table)
{
    enum { LONGEST = 40, HEADROOM = 9 };
    const unsigned longest = MIN(table->code.longest, LONGEST);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        const unsigned length = MIN(table->code.lengths[symbol], LONGEST);
        table->counts[symbol] = length > 0 ? UINT64_C(1) << (HEADROOM + longest - length) : 0;
    }
}

static bool show(struct code_builder *code_builder, struct table *table, struct error *error)
{
    struct output *const output = code_builder->output;
    /* An entry that has no member is only handed on. */
    const bool recode = code_builder->request->recode;
    if (table->annotations.type != ENTRY_NONE &&
        (recode ? table->code.size : counts_total(table->counts)) == 0) {
        if (code_builder->request->view != VIEW_TABLE)
            return true;
        table->code.size = 0;
    } else if (!recode || code_builder->request->complete) {
        if (recode)
            imply_counts(table);
        if (!make_code(code_builder, table, error))
            return false;
    }
    /* Only #file parts one table from the one before. */
    const char *const path = *table->path || !code_builder->shown_any ? table->path : "-";

    switch (code_builder->request->view) {
    case VIEW_TABLE:
        table_write_heading(output, path, table->name);
        annotations_write(output, &table->annotations);
        table_write_code(output, &table->code);
        break;
    case VIEW_STATS:
        if (code_builder->shown_any)
            stats_write(output, &code_builder->held, false);
        table_write_heading(output, path, table->name);
        code_builder->held = *table;
        break;
    case VIEW_DOT:
        dot_write(output, &table->code, table->name);
        break;
    }
    code_builder->shown_any = true;
    return output_check(output, error);
}

static bool take_table(void *context, struct table *table, struct error *error)
{
    struct code_builder *const code_builder = context;
    if (!code_builder->request->merge)
        return show(code_builder, table, error);
    struct table *const sum = &code_builder->sum;
    return counts_merge(sum->counts, &sum->scale, table->counts, table->scale) ||
           fail(error, code_builder->source, "with --merge, " SUM_TOO_LARGE);
}

bool build_codes(const struct code_request *request, const struct job *job, struct error *error)
{
    struct output *const output = job->output;
    struct code_builder code_builder = {
        .request = request, .output = output, .sum.scale = UNSCALED};
    bool omitted = false;
    const struct table_reading reading = {
        .kind = request->recode ? TABLE_OF_CODES : TABLE_OF_COUNTS,
        .columns = request->columns,
        .notify = job->notify,
        .any_code = request->recode,
        .visit = take_table,
        .context = &code_builder,
        .omitted = &omitted,
    };
    if (request->view == VIEW_TABLE)
        table_write_opener(output, TABLE_OF_CODES);
    for (size_t i = 0; i < request->path_count; i++) {
        code_builder.source = path_title(request->paths[i]);
        if (!tables_read(request->paths[i], &reading, error))
            return false;
    }
    if (request->merge && !show(&code_builder, &code_builder.sum, error))
        return false;
    if (request->view == VIEW_TABLE)
        table_write_end(output, omitted);
    if (omitted)
        job->notify(NOTICE_EARLIER_OMISSION, NULL, "huff-freq left some input out");
    if (request->view == VIEW_STATS && code_builder.shown_any)
        stats_write(output, &code_builder.held, true);
    return true;
}
