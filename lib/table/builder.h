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
    unsigned count;
    uint64_t total; /* of the values that came with the rows */
    struct scale scale;
    uint64_t lines[SYMBOL_COUNT]; /* where each symbol's row is; 0 if it has none */
    uint64_t values[SYMBOL_COUNT];
    bool has_word[SYMBOL_COUNT];
    struct codeword words[SYMBOL_COUNT];
};

void builder_clear(struct table_builder *builder);

bool builder_add(struct table_builder *builder, const struct row *row, const struct lines *lines,
                 struct error *error);

/* The codes that were given must be the canonical ones or, with `any_code`, prefix-free. */
bool builder_to_code(const struct table_builder *builder, bool any_code, struct code *code,
                     const struct lines *lines, struct error *error);

#endif
