#include "table/import/row.h"

#include <inttypes.h>

#include "huffman/entropy.h"
#include "table/import/column_tests.h"
#include "table/import/notation.h"
#include "table/import/row_symbol.h"

static bool read_count(const struct current_row *current, struct company *company,
                       struct weight *weight)
{
    const struct field field = field_of(current, current->table->shape.value);
    const char *const problem = weight_read(field.text, weight);
    if (!*field.text)
        return refuse(current, "the count is missing");
    if (problem)
        return refuse(current, "the count \"%s\" %s", QUOTED(field), problem);
    company_add(company, weight, field.text, current->row->line);
    return true;
}

static bool read_length(const struct current_row *current, uint64_t *length)
{
    const struct shape *const shape = &current->table->shape;
    const struct field field = field_of(current, shape->value);
    const struct field symbol = field_of(current, shape->symbol);
    if (!*field.text)
        return refuse(current, "the length is missing");
    struct weight exact;
    if (!weight_read(field.text, &exact) && exact.has_exponent && exact.denominator > 0 &&
        exact.numerator % exact.denominator == 0)
        *length = exact.numerator / exact.denominator;
    else if (!whole_number_read(field.text, length))
        return refuse(current,
                      "the length \"%s\" is not a whole number; is this a frequency table?",
                      QUOTED(field));
    if (*length > CODE_MAX_LENGTH)
        return refuse(current, "the length %" PRIu64 " is over %d; is this a frequency table?",
                      *length, CODE_MAX_LENGTH);
    /* Tabs that seem to line up a length may instead hold an empty cell before a code. */
    return symbol.separator != '\t' || symbol.tight || !consists_of(field.text, "01") ||
           *length == 1 || is_digit(*field_of(current, shape->word).text) ||
           refuse(current, "\"%s\" may be a code whose length is missing; use a single tab",
                  QUOTED(field));
}

static bool read_code(const struct current_row *current, struct row *row)
{
    const struct shape *const shape = &current->table->shape;
    const struct field field = field_of(current, shape->word);
    const size_t size = strlen(field.text);
    uint64_t *const length = &row->value;
    *length = size;
    if (shape->value != NO_COLUMN && !read_length(current, length))
        return false;
    row->has_word = shape->value == NO_COLUMN || (is_digit(*field.text) && *length > 0);
    if (!row->has_word)
        return true;
    if (!consists_of(field.text, "01") || size > CODE_MAX_LENGTH)
        return refuse(current, "the code \"%s\" is not made of 0 and 1, at most %d of them",
                      QUOTED(field), CODE_MAX_LENGTH);
    if (size != *length)
        return refuse(current, "the code %s does not have the length %" PRIu64 "%s", QUOTED(field),
                      *length, size > *length ? "" : "; did a spreadsheet drop its leading zeros?");
    codeword_read(&row->word, field.text);
    return true;
}

/* Whether a count and the field after it may be one number, cut at a comma or a space within it. */
static bool may_be_split(const struct current_row *current, struct field value, struct field next)
{
    const struct grid *const grid = &current->table->grid;
    const size_t digits = strspn(next.text, DIGITS);
    if (!value.tight || value.quoted || next.quoted ||
        (value.separator != ',' && value.separator != ' '))
        return false;
    if (digits == 3 && strlen(value.text) <= 3)
        return true;
    return value.separator == ',' && digits > 0 && !strchr(value.text, '.') &&
           consists_of(next.text, DIGITS "%") &&
           current->row->count == current->table->shape.width + 1 && !column_is_share(grid, 2, 1) &&
           !(grid->count > 2 && column_is_index(grid, 0, 1));
}

/* What --columns would be, for counts in that column. */
#define COLUMN_LIST(table, counts) column_list((char[3 *COLUMNS_MAX]){0}, table, counts)

static const char *column_list(char *to, const struct typed_table *table, size_t counts)
{
    const struct shape *const shape = &table->shape;
    char *end = to;
    for (size_t i = 0; i <= MAX(shape->symbol, shape->rival); i++)
        end = stpcpy(end, i == counts                    ? ",count"
                          : i != shape->symbol           ? ",-"
                          : table->grid.has_names        ? ",name"
                          : shape->digits_are_characters ? ",char"
                                                         : ",symbol");
    return to + 1;
}

/* What follows the columns that are accounted for is a label, unless it looks like data. */
static bool check_rest(const struct current_row *current, unsigned symbol, uint64_t count)
{
    struct typed_table *const table = current->table;
    const struct shape *const shape = &table->shape;
    if (current->row->count <= shape->width && shape->rival == NO_COLUMN)
        return true;
    const struct field value = field_of(current, shape->width - 1);
    const struct field next = field_of(current, shape->width);
    const bool is_label = (uint8_t)next.text[0] == symbol && symbol > 0 && !next.text[1];
    if (has_counts(table) && shape->value == shape->width - 1 && is_digit(*next.text) &&
        !is_label) {
        const bool is_split = may_be_split(current, value, next);
        if (strlen(next.text) == count && consists_of(next.text, "01") &&
            !(is_split && strlen(next.text) == 3))
            return refuse(current,
                          "this is a row of a code table, where a frequency table is expected");
        if (is_split)
            return refuse(
                current,
                "\"%s%c%s\" may be one count with a thousands separator or a decimal comma; write "
                "a point, or plain digits, or skip a column with " COLUMNS_ADVICE,
                QUOTED(value), value.separator, QUOTED(next));
    }
    if (shape->rival != NO_COLUMN)
        return refuse(
            current, "two columns could be the counts; say which with " COLUMNS_ADVICE "=%s or =%s",
            COLUMN_LIST(table, shape->value), COLUMN_LIST(table, shape->rival));
    for (size_t column = shape->width + is_label; column < current->row->count; column++) {
        const struct field field = field_of(current, column);
        if (is_numeric(field.text) && !strchr(field.text, '%'))
            warn(current, "a further number is ignored; " COLUMNS_ADVICE
                          " says what it is, or skips it with -");
        else if (*field.text && *field.text != '#' && !is_numeric(field.text) &&
                 table->grid.has_names && shape->is_value_guessed)
            return refuse(current,
                          "\"%s\" follows the number, which should come last; " COLUMNS_ADVICE
                          " can skip a column with -",
                          QUOTED(field));
        else if (*field.text == '#' || (*field.text && symbol_form(field) == FORM_NONE))
            break;
    }
    return true;
}

/* In a table that has tabs or marks, "Route 66" may be a name that has lost its count. */
static bool check_separator(struct row_reader *reader, const struct current_row *current)
{
    const struct splitter *const splitter = &current->table->grid.splitter;
    const size_t column = current->table->shape.symbol;
    if (column != 0 || !(splitter->has_marks || splitter->delimiter == '\t'))
        return true;
    const struct grid *const grid = &current->table->grid;
    for (size_t i = 0; current->index == 0 && i < grid->count; i++)
        reader->has_phrases =
            reader->has_phrases || strchr(grid_field(&grid->rows[i], 0).text, ' ');
    const bool is_set_off = splitter->has_marks ? !is_blank(field_of(current, 0).separator)
                                                : strchr(current->row->text, '\t') != NULL;
    return is_set_off || !reader->has_phrases || field_of(current, 0).quoted ||
           refuse(current, "the %s that sets off the number in other rows is missing",
                  splitter->has_marks ? "mark" : "tab");
}

/* A count is not the row's value, since it cannot be made whole until the others are known. */
static bool read_row(struct row_reader *reader, const struct current_row *current,
                     struct weight *weight)
{
    const struct typed_table *const table = current->table;
    const bool has_names = table->grid.has_names;
    char room[NAME_TEXT_MAX_SIZE];
    struct symbol_name name;
    struct row row = {.line = current->row->line};
    if (has_names ? !read_name(current, &name, room) : !read_symbol(current, &row.symbol))
        return false;
    if (has_counts(table) ? !read_count(current, &reader->company, weight)
                          : !read_code(current, &row))
        return false;
    if (!check_rest(current, row.symbol, weight->numerator) ||
        (has_names && !check_separator(reader, current)))
        return false;
    /* A list may be mostly zeros, and cannot repeat a symbol. */
    if (has_names && table->shape.symbol == NO_COLUMN && current->index > 0 && row.value == 0 &&
        weight->value == 0)
        return true;
    if (has_names ? !builder_add_named(reader->builder, name, &row, table->lines, current->error)
                  : !builder_add(reader->builder, &row, table->lines, current->error))
        return false;
    return !has_counts(table) || scaler_add(&reader->scaler, reader->builder, row.symbol, weight) ||
           fail_memory(current->error);
}

/* Shares that were each rounded may miss their whole by half a unit for each. */
static bool check_total(struct typed_table *table, const struct table_builder *builder,
                        struct error *error)
{
    const struct shape *const shape = &table->shape;
    const struct current_row current = {
        .table = table, .row = &shape->around.total, .error = error};
    size_t column =
        current.row->count >= shape->width && is_numeric(field_of(&current, shape->value).text)
            ? shape->value
            : 0;
    while (column < current.row->count && !is_numeric(current.row->fields[column].text))
        column++;
    const struct field field = field_of(&current, column);
    struct weight total;
    const struct scale scale = builder->scale;
    const bool is_read = !weight_read(field.text, &total);
    const double sum = (double)counts_total(builder->values) * scale.unit;
    const bool is_rounded =
        (shape->is_share || scale.factor != 1) && (total.value == 1 || total.value == 100);
    const unsigned units = is_rounded ? builder->count / 2 : 0;
    const double slack = units * scale.unit + (scale.factor != 1 ? 1e-12 * sum : 0);
    return (is_read && MAX(total.value, sum) - MIN(total.value, sum) <= slack) ||
           refuse(&current,
                  "the total \"%s\" is not the sum of the rows; mend them, remove it, or make it a "
                  "symbol with " COLUMNS_ADVICE "=name,count",
                  QUOTED(field));
}

static bool starts_with_tab(const struct grid_row *row)
{
    const char *const text = row->text;
    const size_t indent = strspn(text, " \t");
    return indent > 0 && text[indent - 1] == '\t' && row->count > 0 &&
           !strchr(" ", *row->fields[0].text);
}

/* Adds to a row's error what may have been meant instead. */
static void advise(const struct typed_table *table, struct error *error)
{
    const struct grid *const grid = &table->grid;
    const struct shape *const shape = &table->shape;
    const bool is_by_place =
        shape->symbol == 0 && shape->around.heading_line == 0 && !table->reading->columns;
    if (shape->may_be_list)
        error_append(error, "; " LIST_ADVICE);
    else if (!is_by_place || grid->count < 2 || table->is_ours)
        return;
    else if (!grid->has_names && columns_can_be_swapped(grid))
        error_append(error,
                     "; if the symbols come second, say so with " COLUMNS_ADVICE "=count,symbol");
    else if (has_counts(table) && column_is(grid, 0, NUMERIC) && !column_count(grid, 1, NUMERIC) &&
             *grid_field(grid->rows, 1).text)
        error_append(error,
                     "; if the counts come first, say so with " COLUMNS_ADVICE "=count,name");
    else if (grid->has_names && has_counts(table) &&
             column_count(grid, 1, NUMERIC) + 1 == grid->count &&
             !is_numeric(grid_field(grid->rows, 1).text))
        error_append(error, "; if this line is a title or headings, put # before it");
}

/* uniq counts the empty lines too, and Python the empty strings. */
static bool has_empty_name(const struct typed_table *table, const struct grid_row *row)
{
    const struct grid *const grid = &table->grid;
    if (table->shape.symbol == NO_COLUMN || *grid_field(row, table->shape.symbol).text)
        return false;
    if (grid->splitter.style == ROWS_PADDED)
        return consists_of(grid_field(row, 0).text, DIGITS) && !(row->ends_in_crlf && grid->has_lf);
    return grid->has_names && grid_field(row, table->shape.symbol).quoted;
}

/* Most of the time that a long table takes would be spent waiting for its hash table. */
static void look_ahead(const struct row_reader *reader, const struct typed_table *table,
                       const struct grid_row *row)
{
    enum { AHEAD = 4 };
    const struct grid *const grid = &table->grid;
    if (!grid->has_names || grid->rows + grid->count - row <= AHEAD ||
        table->shape.symbol >= row[AHEAD].count)
        return;
    const char *const name = row[AHEAD].fields[table->shape.symbol].text;
    alphabet_prefetch(&reader->builder->alphabet, (struct symbol_name){name, strlen(name)});
}

bool rows_read(struct row_reader *reader, struct typed_table *table, struct error *error)
{
    const struct grid *const grid = &table->grid;
    double sum = 0, last = 0;
    if (reader->row_count == 0 && grid->count > 0)
        reader->is_indented = reader->builder->count == 0 && starts_with_tab(grid->rows);
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        const struct current_row current = {table, row, reader->row_count++, error};
        struct weight weight = {0};
        look_ahead(reader, table, row);
        if (!grid->has_names && starts_with_tab(row) != reader->is_indented)
            return refuse(&current,
                          "only some rows start with a tab, so a symbol's cell may be empty");
        if (has_empty_name(table, row)) {
            reader->empty_line = reader->empty_line > 0 ? reader->empty_line : row->line;
        } else if (!read_row(reader, &current, &weight)) {
            advise(table, error);
            return false;
        }
        sum += last;
        last = weight.value;
        reader->last_line = row->line;
    }
    if (grid->has_names)
        doubts_note_batch(&reader->doubts, table, sum, last);
    return true;
}

bool rows_finish(struct row_reader *reader, struct typed_table *table, struct error *error)
{
    if (table->grid.has_names)
        doubts_warn(&reader->doubts, table);
    if (!has_counts(table) || reader->row_count == 0)
        return true;
    return company_check(&reader->company, table->lines, error) &&
           scaler_finish(&reader->scaler, reader->builder, table->lines, reader->last_line,
                         error) &&
           (!table->shape.around.has_total || check_total(table, reader->builder, error));
}

void row_reader_clear(struct row_reader *reader)
{
    scaler_free(&reader->scaler);
    *reader = (struct row_reader){.builder = reader->builder};
}
