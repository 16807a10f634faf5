#include "job/code_building.h"

#include <inttypes.h>
#include <stdlib.h>

#include "huffman/entropy.h"
#include "huffman/lengths.h"
#include "huffman/package_merge.h"
#include "table/reader.h"
#include "table/sole_code.h"
#include "table/sum.h"
#include "table/writer.h"
#include "view/c_header.h"
#include "view/code_lists.h"
#include "view/dot.h"
#include "view/stats.h"

struct code_builder {
    const struct code_request *request;
    struct output *output;
    const char *source; /* the file being read, for errors */
    bool shown_any;
    bool is_open, is_open_for_names; /* a stream of tables has been opened, and of which version */
    struct member_size member_size;  /* of the table before, for --stats */
    struct table_sum sum;
    struct sole_code sole; /* for a view of only one code */
};

static const char *subject_of(const struct code_builder *code_builder, const struct table *table)
{
    return *table->path ? path_title(table->path) : code_builder->source;
}

/* Replaces the table's code by the best one for the weights. */
static bool make_code(const struct code_builder *code_builder, struct table *table,
                      const uint64_t *weights, struct error *error)
{
    const unsigned limit = code_builder->request->max_length;
    const uint32_t symbol_count = alphabet_size(table->alphabet);
    uint16_t *const lengths = malloc(((size_t)symbol_count + 1) * sizeof *lengths);
    const int longest =
        lengths ? best_lengths(weights, symbol_count, limit, lengths) : LENGTHS_NO_MEMORY;
    codebook_free(&table->codebook);
    const bool ok = longest >= 0 && codebook_from_lengths(&table->codebook, lengths, symbol_count);
    free(lengths);
    if (longest != LENGTHS_LIMIT_TOO_SMALL)
        return ok || fail_memory(error);

    uint32_t size = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++)
        size += weights[symbol] > 0;
    return fail(error, subject_of(code_builder, table),
                "--max-length %u is too small: %" PRIu32 " symbols need %u bits", limit, size,
                package_merge_least_limit(size));
}

/*
 * Makes up counts for which this code is the best one. They are large, so that giving each absent
 * symbol a count of 1 disturbs the code as little as it can.
 */
static void imply_counts(uint64_t *counts, const struct codebook *codebook)
{
    enum { LONGEST = 40, HEADROOM = 9 };
    const unsigned longest = MIN(codebook->longest, LONGEST);
    for (uint32_t symbol = 0; symbol < codebook->symbol_count; symbol++) {
        const unsigned length = MIN(codebook->lengths[symbol], LONGEST);
        counts[symbol] = length > 0 ? UINT64_C(1) << (HEADROOM + longest - length) : 0;
    }
}

/* Adds the end symbol and each single byte, and sorts the alphabet again, with its counts. */
static bool add_single_bytes(struct alphabet *alphabet, uint64_t *counts, struct error *error)
{
    uint32_t symbol = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        if (!alphabet_add(alphabet, (struct symbol_name){&(char){(char)byte}, 1}, &symbol, error))
            return false;
    if (!alphabet_add(alphabet, END_SYMBOL_NAME, &symbol, error))
        return false;
    uint32_t *const old_numbers = alphabet_sort(alphabet, counts);
    if (!old_numbers)
        return fail_memory(error);
    free(old_numbers);
    return true;
}

/*
 * Makes a code that can pack any input, as if each symbol that this needs had been seen at least
 * once. The table's counts move to `counts`, where the added symbols have 0. Both arrays come as
 * zeros, with room for those symbols.
 */
static bool make_complete_code(const struct code_builder *code_builder, struct table *table,
                               uint64_t *counts, uint64_t *weights, struct error *error)
{
    struct alphabet *const alphabet = table->alphabet;
    if (table->counts) {
        memcpy(counts, table->counts, alphabet_size(alphabet) * sizeof *counts);
        table->counts = counts;
    } else if (code_builder->request->recode) {
        imply_counts(counts, &table->codebook);
    }
    if (alphabet && !add_single_bytes(alphabet, counts, error))
        return false;

    const uint32_t symbol_count = alphabet_size(alphabet);
    uint64_t total = counts_sum(counts, symbol_count);
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        const bool is_needed = !alphabet || alphabet_name(alphabet, symbol).size <= 1;
        const bool is_added = is_needed && counts[symbol] == 0;
        weights[symbol] = counts[symbol] + is_added;
        if (is_added && ++total == 0)
            return fail(error, subject_of(code_builder, table), "with --complete, " SUM_TOO_LARGE);
    }
    return make_code(code_builder, table, weights, error);
}

/*
 * A stream holds one version, so a table of the other version starts a new stream. A run that fails
 * must print no #end, so the old stream's, and all after it, waits until the run has succeeded.
 */
static void open_stream(struct code_builder *code_builder, bool is_named)
{
    if (code_builder->is_open && code_builder->is_open_for_names == is_named)
        return;
    if (code_builder->is_open) {
        output_hold(code_builder->output);
        table_write_end(code_builder->output, false);
    }
    table_write_opener(code_builder->output, TABLE_OF_CODES, is_named);
    code_builder->is_open = true;
    code_builder->is_open_for_names = is_named;
}

static bool shows_one_code(const struct code_request *request)
{
    return request->view >= VIEW_JSON;
}

static bool keep_sole_code(struct code_builder *code_builder, struct table *table,
                           struct error *error)
{
    if (code_builder->shown_any)
        return fail(error, code_builder->source,
                    "more than one table, but --format prints one code%s",
                    code_builder->request->recode ? "" : "; --merge adds them up");
    code_builder->shown_any = true;
    sole_code_take(&code_builder->sole, table);
    return true;
}

static bool show_sole_code(const struct code_builder *code_builder, struct error *error)
{
    const struct code_request *const request = code_builder->request;
    const struct alphabet *const alphabet = code_builder->sole.alphabet;
    const struct codebook *const codebook = &code_builder->sole.codebook;
    const char *const subject = request->path_count == 1 ? code_builder->source : NULL;
    if (!code_builder->shown_any)
        return fail(error, subject, "no table: the stream has no rows");
    if (request->view == VIEW_LENGTHS)
        return length_list_write(code_builder->output, alphabet, codebook, subject, error);
    if (request->view == VIEW_C)
        return c_header_write(code_builder->output, alphabet, codebook, request->prefix, subject,
                              error);
    json_list_write(code_builder->output, alphabet, codebook);
    return true;
}

static bool show(struct code_builder *code_builder, struct table *table, struct error *error)
{
    if (shows_one_code(code_builder->request))
        return keep_sole_code(code_builder, table, error);
    struct output *const output = code_builder->output;
    /* Nothing but a #file line separates two tables, so each after the first needs a path. */
    const char *const path = *table->path || !code_builder->shown_any ? table->path : "-";
    code_builder->shown_any = true;

    switch (code_builder->request->view) {
    case VIEW_TABLE:
        open_stream(code_builder, table->alphabet);
        table_write_heading(output, path, table->name);
        annotations_write(output, &table->annotations);
        table_write_codebook(output, table->alphabet, &table->codebook);
        break;
    case VIEW_STATS:
        stats_write_member_size(output, &code_builder->member_size, false);
        table_write_heading(output, path, table->name);
        code_builder->member_size = stats_write(output, table);
        break;
    default:
        if (!dot_write(output, table->alphabet, &table->codebook, table->name, error))
            return false;
        break;
    }
    return output_check(output, error);
}

/* Whether the table only describes an entry that has no member, such as a symlink. */
static bool is_bare_entry(const struct table *table)
{
    if (table->annotations.type == ENTRY_NONE)
        return false;
    return table->counts ? counts_sum(table->counts, alphabet_size(table->alphabet)) == 0
                         : table->codebook.size == 0;
}

static bool code_table(struct code_builder *code_builder, struct table *table, struct error *error)
{
    const struct code_request *const request = code_builder->request;
    if (is_bare_entry(table))
        return request->view != VIEW_TABLE || show(code_builder, table, error);
    if (!request->complete)
        return (request->recode || make_code(code_builder, table, table->counts, error)) &&
               show(code_builder, table, error);

    const size_t room = (size_t)alphabet_size(table->alphabet) + BYTE_VALUES + 1;
    uint64_t *const counts = calloc(2 * room, sizeof *counts);
    if (!counts)
        return fail_memory(error);
    const bool ok = make_complete_code(code_builder, table, counts, counts + room, error) &&
                    show(code_builder, table, error);
    table->counts = NULL;
    free(counts);
    return ok;
}

static bool take_table(void *context, struct table *table, struct error *error)
{
    struct code_builder *const code_builder = context;
    return code_builder->request->merge
               ? table_sum_add(&code_builder->sum, table, code_builder->source, error)
               : code_table(code_builder, table, error);
}

static bool code_sum(struct code_builder *code_builder, struct error *error)
{
    struct table table = {0};
    const bool ok = table_sum_finish(&code_builder->sum, &table, error) &&
                    code_table(code_builder, &table, error);
    codebook_free(&table.codebook);
    return ok;
}

static bool code_all(struct code_builder *code_builder, const struct job *job, bool *omitted,
                     struct error *error)
{
    const struct code_request *const request = code_builder->request;
    struct table_reading reading = {
        .kind = request->recode ? TABLE_OF_CODES : TABLE_OF_COUNTS,
        .columns = request->columns,
        .notify = job->notify,
        .any_code = request->recode,
        .accepts_names = true,
        .visit = take_table,
        .context = code_builder,
    };
    reading.omitted = omitted;
    for (size_t i = 0; i < request->path_count; i++) {
        code_builder->source = path_title(request->paths[i]);
        if (!tables_read(request->paths[i], &reading, error))
            return false;
    }
    return !request->merge || code_sum(code_builder, error);
}

bool build_codes(const struct code_request *request, const struct job *job, struct error *error)
{
    struct output *const output = job->output;
    struct code_builder code_builder = {
        .request = request, .output = output, .sum.scale = UNSCALED};
    bool omitted = false;
    const bool ok = code_all(&code_builder, job, &omitted, error) &&
                    (!shows_one_code(request) || show_sole_code(&code_builder, error));
    sole_code_free(&code_builder.sole);
    table_sum_free(&code_builder.sum);
    output_release(output, ok);

    /* Even after a failure, so that the next tool misses the #end. */
    if (request->view == VIEW_TABLE && !code_builder.is_open)
        open_stream(&code_builder, false);
    if (!ok)
        return false;
    if (request->view == VIEW_TABLE)
        table_write_end(output, omitted);
    if (omitted)
        job->notify(NOTICE_EARLIER_OMISSION, NULL, "huff-freq left some input out");
    stats_write_member_size(output, &code_builder.member_size, true);
    return true;
}
