/* The rows of one table as they come in, and the checks that need all of them. */
#ifndef TABLE_BUILDER_H
#define TABLE_BUILDER_H

#include "io/lines.h"
#include "table/table.h"

struct row {
    uint64_t line;
    unsigned symbol;
    uint64_t value; /* the count, or the length: at most CODE_MAX_LENGTH */
    bool has_word;
    struct codeword word;
};

struct table_builder {
    bool is_named;
    struct alphabet alphabet; /* if so, its symbols, numbered from 0 as their rows came */

    unsigned count; /* of rows */
    uint64_t total; /* of the values that came with the rows */
    struct scale scale;

    /* By symbol, for builder_symbol_count of them. Adding a named symbol may move them. */
    uint64_t *values;
    uint64_t *lines; /* where each symbol's row is; 0 if it has none */
    bool *has_word;
    uint64_t *words; /* a codeword's bits or, if it has over 64, its offset in `long_words` */
    uint32_t room;
    struct buffer long_words;
};

/* The builder must be all zeros. Always call builder_free. */
bool builder_init(struct table_builder *builder, struct error *error);
void builder_free(struct table_builder *builder);

/* Forgets all rows, and goes back to the 259 symbols. */
void builder_clear(struct table_builder *builder);

/* Forgets all rows, and makes this a table of named symbols. */
void builder_use_names(struct table_builder *builder);

static inline uint32_t builder_symbol_count(const struct table_builder *builder)
{
    return builder->is_named ? builder->alphabet.size : SYMBOL_COUNT;
}

/* For one of the 259 symbols. Refuses a repeated symbol, and a sum that overflows. */
bool builder_add(struct table_builder *builder, const struct row *row, const struct lines *lines,
                 struct error *error);

/* Likewise for a named symbol, whose number it puts in the row. Refuses one too many at once. */
bool builder_add_named(struct table_builder *builder, struct symbol_name name, struct row *row,
                       const struct lines *lines, struct error *error);

/*
 * Gives the table its symbols, and its counts or code. Those last until the builder is cleared,
 * which must come next. Always free the table's codebook. Codewords that were given must be the
 * canonical ones or, with `any_code`, prefix-free.
 */
bool builder_finish(struct table_builder *builder, enum table_kind kind, bool any_code,
                    struct table *table, const struct lines *lines, struct error *error);

#endif
