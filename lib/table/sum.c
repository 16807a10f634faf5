#include "table/sum.h"

#include <stdlib.h>

#include "huffman/entropy.h"

void table_sum_free(struct table_sum *sum)
{
    tally_free(&sum->tally);
}

static uint64_t *counts_of(struct table_sum *sum)
{
    return sum->is_named ? sum->tally.counts : sum->counts;
}

static size_t size_of(const struct table_sum *sum)
{
    return sum->is_named ? sum->tally.alphabet.size : SYMBOL_COUNT;
}

/* Lists the number that each of a table's named symbols has in the sum, adding those it lacks. */
static bool include_names(struct table_sum *sum, const struct alphabet *alphabet, uint32_t *numbers,
                          struct error *error)
{
    for (uint32_t symbol = 0; symbol < alphabet->size; symbol++)
        if (!tally_include(&sum->tally, alphabet_name(alphabet, symbol), &numbers[symbol], error))
            return false;
    return true;
}

/* Brings both to one scale and adds them, if 64 bits allow it. */
static bool add_exactly(struct table_sum *sum, struct table *table, const uint32_t *numbers)
{
    uint64_t *const counts = counts_of(sum);
    const size_t size = alphabet_size(table->alphabet);
    const uint64_t old_factor = sum->scale.factor;
    if (!scale_refine(&sum->scale, counts, size_of(sum), table->scale.factor))
        return false;
    sum->total *= sum->scale.factor / old_factor;
    if (!scale_refine(&table->scale, table->counts, size, sum->scale.factor))
        return false;
    const uint64_t total = counts_sum(table->counts, size);
    if (total > UINT64_MAX - sum->total)
        return false;
    sum->total += total;
    for (size_t symbol = 0; symbol < size; symbol++)
        counts[numbers ? numbers[symbol] : symbol] += table->counts[symbol];
    return true;
}

static bool add_rounded(struct table_sum *sum, const struct table *table, const uint32_t *numbers,
                        struct error *error)
{
    uint64_t *const counts = counts_of(sum);
    const size_t size = size_of(sum);
    double *const weights = calloc(size + 1, sizeof *weights);
    if (!weights)
        return fail_memory(error);
    for (size_t symbol = 0; symbol < size; symbol++)
        weights[symbol] = (double)counts[symbol] * sum->scale.unit;
    for (size_t symbol = 0; symbol < alphabet_size(table->alphabet); symbol++)
        weights[numbers ? numbers[symbol] : symbol] +=
            (double)table->counts[symbol] * table->scale.unit;
    sum->scale = scale_round(counts, weights, size);
    sum->total = counts_sum(counts, size);
    free(weights);
    return true;
}

/* Whole numbers are never rounded. `numbers` is NULL if the symbols keep their own. */
static bool add_counts(struct table_sum *sum, struct table *table, const uint32_t *numbers,
                       const char *source, struct error *error)
{
    if (add_exactly(sum, table, numbers))
        return true;
    if (sum->scale.factor == 1 && table->scale.factor == 1)
        return fail(error, source, "with --merge, " SUM_TOO_LARGE);
    return add_rounded(sum, table, numbers, error);
}

bool table_sum_add(struct table_sum *sum, struct table *table, const char *source,
                   struct error *error)
{
    /* Until something has been counted, a table of either version will do. */
    const struct alphabet *const alphabet = table->alphabet;
    if (sum->total == 0)
        sum->is_named = alphabet;
    if (sum->is_named != (alphabet != NULL))
        return counts_sum(table->counts, alphabet_size(alphabet)) == 0 ||
               fail(error, source,
                    "--merge cannot mix named symbols with bytes, since 97 could be 'a' or a "
                    "name; --columns=name,count reads every symbol as a name");
    if (!alphabet)
        return add_counts(sum, table, NULL, source, error);

    uint32_t *const numbers = calloc((size_t)alphabet->size + 1, sizeof *numbers);
    if (!numbers)
        return fail_memory(error);
    const bool ok = include_names(sum, alphabet, numbers, error) &&
                    add_counts(sum, table, numbers, source, error);
    free(numbers);
    return ok;
}

bool table_sum_finish(struct table_sum *sum, struct table *table, struct error *error)
{
    table->alphabet = sum->is_named ? &sum->tally.alphabet : NULL;
    table->counts = counts_of(sum);
    table->scale = sum->scale;
    return !sum->is_named || tally_sort(&sum->tally, error);
}
