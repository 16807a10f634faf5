#include "table/import/doubts.h"

#include <strings.h>

#include "huffman/label.h"
#include "table/import/column_tests.h"
#include "table/import/name.h"
#include "table/import/notation.h"
#include "table/import/weight.h"

/* Whether a name could be read as one of the 259. */
static bool is_among_259(struct field field)
{
    char room[NAME_TEXT_MAX_SIZE + 1];
    struct symbol_name name;
    if (name_read(&name, room, field) || name.size == 0)
        return false;
    if (name.size == 1)
        return true;
    memmove(room, name.bytes, name.size);
    room[name.size] = '\0';
    return strlen(room) == name.size && is_byte_symbol((struct field){.text = room}, COLUMN_SYMBOL);
}

/* If the name's first word is one of the 259 symbols, returns the rest. Otherwise NULL. */
static const char *after_byte_symbol(const struct grid *grid, struct field field)
{
    char start[16] = {0};
    if (field.quoted || grid->splitter.style != ROWS_SPACED)
        return NULL;
    const size_t size = 1 + strcspn(field.text + 1, " \t,;:=|");
    memcpy(start, field.text, MIN(size, sizeof start - 1));
    return is_byte_symbol((struct field){.text = start}, COLUMN_SYMBOL) ? field.text + size : NULL;
}

/*
 * A row with no value shows nothing. In "b y 3" and "b:: 3", the symbol is b and the slip is in
 * what follows. But if most rows are like "a cat 5" and "a dog 3", their names are phrases.
 */
static bool has_other_symbols(const struct grid *grid, size_t column)
{
    const char *first_rest = NULL;
    size_t phrases = 0;
    bool rests_differ = false;
    for (size_t i = 0; i < grid->count; i++) {
        const struct field field = grid_field(&grid->rows[i], column);
        if (!*field.text || is_among_259(field) ||
            grid_count_numbers(&grid->rows[i]) <= is_numeric(field.text))
            continue;
        const char *const rest = after_byte_symbol(grid, field);
        if (!rest)
            return true;
        phrases++;
        first_rest = first_rest ? first_rest : rest;
        rests_differ = rests_differ || strcmp(rest, first_rest) != 0;
    }
    return rests_differ && 2 * phrases > grid->count;
}

static bool could_be_counts(const struct grid *grid, size_t column)
{
    for (size_t i = 0; i < grid->count; i++)
        if (weight_read(grid_field(&grid->rows[i], column).text, &(struct weight){0}))
            return false;
    return true;
}

/* Whether anything but its place makes a column of numbers the symbols. */
static bool is_decided(const struct typed_table *table)
{
    const struct shape *const shape = &table->shape;
    const bool has_both_values =
        shape->value != NO_COLUMN && shape->word != NO_COLUMN && !shape->is_word_optional;
    return table->reading->columns || table->grid.splitter.style == ROWS_PADDED ||
           has_both_values || columns_have(&shape->around.headings, ~(1U << COLUMN_UNKNOWN));
}

enum need names_need(const struct typed_table *table)
{
    const struct grid *const grid = &table->grid;
    const struct shape *const shape = &table->shape;
    if (is_list_of_values(table->reading->columns))
        return grid->count > SYMBOL_COUNT ? NAMES_NEEDED : NAMES_NOT_NEEDED;
    const size_t column = shape->symbol != NO_COLUMN ? shape->symbol : 0;
    const struct columns *const headings = &shape->around.headings;
    const bool says_names = !table->reading->columns && column < headings->count &&
                            headings->each[column] == COLUMN_NAME &&
                            !column_is(grid, column, NUMERIC);
    if (!says_names && !has_other_symbols(grid, column))
        return NAMES_NOT_NEEDED;
    return is_decided(table) || !could_be_counts(grid, column) ? NAMES_NEEDED : NAMES_UNDECIDED;
}

static void doubt(struct typed_table *table, uint64_t line, const char *name, const char *reason)
{
    grid_warn(&table->grid, line,
              "\"%s\" is read as a named symbol, but %s; " COLUMNS_ADVICE "=%s says that it is one",
              name, reason,
              table->shape.value == 0           ? "count,name"
              : has_counts(table)               ? "name,count"
              : table->shape.value == NO_COLUMN ? "name,code"
                                                : "name,length");
}

static void doubt_row(struct typed_table *table, const struct grid_row *row, const char *reason)
{
    doubt(table, row->line, QUOTED(grid_field(row, table->shape.symbol)), reason);
}

/* "Counts for 2024" reads as well as "New York 40". */
static void doubt_title(struct typed_table *table)
{
    const struct grid *const grid = &table->grid;
    const size_t column = table->shape.symbol;
    if (grid->count < 3 || grid->is_literal || grid->splitter.style == ROWS_PADDED ||
        table->shape.around.heading_line > 0 || grid_field(grid->rows, column).quoted)
        return;
    size_t phrases = 0;
    for (size_t i = 1; i < grid->count; i++)
        phrases += strchr(grid_field(&grid->rows[i], column).text, ' ') != NULL;
    const char *const first = grid_field(grid->rows, column).text;
    const char *const count = grid_field(grid->rows, table->shape.value).text;
    const bool is_year =
        strlen(count) == 4 && (strncmp(count, "19", 2) == 0 || strncmp(count, "20", 2) == 0);
    const bool stands_apart = grid->rows[1].line > grid->rows[0].line + 1 &&
                              grid->rows[2].line == grid->rows[1].line + 1 && !grid->model;
    const bool is_sole_word =
        !is_numeric(first) && column_count(grid, column, NUMERIC) + 1 == grid->count;
    const char *const blank = strchr(first, ' ');
    const bool is_sole_phrase = grid->splitter.style == ROWS_SPACED && phrases == 0 && blank &&
                                blank > first && blank[1] &&
                                (is_year || blank != strrchr(first, ' ') || blank[1] >= 'a');
    if (stands_apart || is_sole_word || is_sole_phrase)
        doubt_row(table, grid->rows, "its line may be a title");
}

static bool is_doubted(const struct typed_table *table)
{
    return !table->is_ours && table->shape.symbol != NO_COLUMN &&
           !columns_have(table->reading->columns, 1 << COLUMN_NAME);
}

void doubts_note_batch(struct doubts *doubts, struct typed_table *table, double sum, double last)
{
    const struct grid *const grid = &table->grid;
    if (grid->count == 0 || !is_doubted(table))
        return;
    if (doubts->row_count == 0)
        doubt_title(table);
    const struct grid_row *const row = &grid->rows[grid->count - 1];
    doubts->row_count += grid->count;
    doubts->sum_before += doubts->last_count + sum;
    doubts->last_count = last;
    doubts->last_line = row->line;
    escape(doubts->last_name, sizeof doubts->last_name, grid_field(row, table->shape.symbol).text);
}

static void doubt_total(const struct doubts *doubts, struct typed_table *table)
{
    const double sum = doubts->sum_before, last = doubts->last_count;
    const bool says_total = heading_is_total(doubts->last_name);
    const bool is_sum = sum > 0 && MAX(sum, last) - MIN(sum, last) <= 1e-12 * sum;
    /* Of two rows, either is the sum of the other whenever they are equal. */
    if (is_sum && (doubts->row_count > 2 || says_total))
        doubt(table, doubts->last_line, doubts->last_name,
              "its count is the sum of the others, as a total's is");
    else if (doubts->row_count > 1 && table->grid.splitter.style != ROWS_PADDED &&
             !table->grid.is_literal && strncasecmp(doubts->last_name, "total", 5) == 0 &&
             strlen(doubts->last_name) <= 6)
        doubt(table, doubts->last_line, doubts->last_name, "may be a total");
}

/* Looks for the few symbols that made a table of bytes, or one of numbers, into one of names. */
static void doubt_odd_ones(struct typed_table *table)
{
    const struct grid *const grid = &table->grid;
    const size_t column = table->shape.symbol;
    const struct grid_row *odd = NULL, *spoilt = NULL;
    size_t among = 0, others = 0;
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        const struct field field = grid_field(row, column);
        if (!*field.text || strcmp(field.text, END_SYMBOL_SPELLING) == 0)
            continue;
        if (is_digit(*field.text) && !is_numeric(field.text))
            spoilt = row;
        if (is_among_259(field))
            among++;
        else if (others++ == 0)
            odd = row;
    }
    if (odd && among >= MAX(others, 1) + (others > 1))
        doubt_row(table, odd, "most others are among the 259, so it may be a slip");
    if (spoilt && grid->count > 2 && column_count(grid, column, NUMERIC) + 1 == grid->count)
        doubt_row(table, spoilt, "all others are numbers, so it may be a slip");
}

void doubts_warn(const struct doubts *doubts, struct typed_table *table)
{
    struct grid *const grid = &table->grid;
    if (!is_doubted(table))
        return;
    doubt_total(doubts, table);
    if (grid->comment.line > 0)
        grid_warn(grid, grid->comment.line,
                  "\"%s\" is taken for a comment; if it is a row, put its symbol in double quotes",
                  grid->comment.text);
    /* More rows than one batch holds are not mostly among the 259. */
    if (doubts->row_count != grid->count || grid->count == 0)
        return;
    if (grid->splitter.style == ROWS_PADDED && column_may_be_hex(grid, table->shape.symbol))
        grid_warn(grid, grid->rows[0].line, "the symbols are read as names, " HEX_ADVICE);
    doubt_odd_ones(table);
}
