#include "table/import/row.h"

#include <inttypes.h>

#include "huffman/entropy.h"
#include "table/import/column_tests.h"
#include "table/import/notation.h"
#include "table/import/weight.h"

/* The row that is being read. */
struct cursor {
    struct typed_table *table;
    const struct grid_row *row;
    struct error *error;
};

#define refuse(cursor, ...)                                                                        \
    fail_at((cursor)->table->lines, (cursor)->row->line, (cursor)->error, __VA_ARGS__)
#define warn(cursor, text) grid_warn(&(cursor)->table->grid, (cursor)->row->line, text)

static struct field field_of(const struct cursor *cursor, size_t column)
{
    return grid_field(cursor->row, column);
}

/* Warns of a symbol that may not be what it seems. */
static void check_symbol(const struct cursor *cursor, struct field field, bool is_quoted_digit)
{
    const struct grid *const grid = &cursor->table->grid;
    const size_t column = cursor->table->shape.symbol;
    const struct grid_row *const other =
        grid->rows + (cursor->row == grid->rows ? grid->count - 1 : 0);
    if (is_one_of(*field.text, ":=") && !field.quoted && is_blank(field.separator) &&
        grid_field(other, column).separator == *field.text)
        warn(cursor, "the separator is taken for the symbol; if a space was lost, write it as ' '");
    if (is_quoted_digit && column_count(grid, column, LONG_NUMBER))
        warn(cursor,
             "a quoted digit is read as that character, though other symbols are "
             "numbers; " COLUMNS_ADVICE "=symbol,count reads it as a number too");
}

static bool read_symbol(const struct cursor *cursor, unsigned *result)
{
    const struct shape *const shape = &cursor->table->shape;
    const struct field field = field_of(cursor, shape->symbol);
    const bool is_lone_digit =
        is_digit(field.text[0]) && !field.text[1] && shape->notation == COLUMN_SYMBOL;
    const bool is_quoted_digit =
        is_lone_digit && field.quoted && shape->quoted_digits_are_characters;
    const bool is_character = is_quoted_digit || (is_lone_digit && shape->digits_are_characters);
    uint64_t symbol = (uint64_t)(cursor->row - cursor->table->grid.rows);
    if (shape->symbol == NO_COLUMN) {
        *result = (unsigned)symbol;
        return symbol < SYMBOL_COUNT ||
               refuse(cursor, "there are more values than the 259 symbols");
    }
    const enum symbol_form form =
        symbol_read(field, is_character ? COLUMN_CHAR : shape->notation, &symbol);
    if (form == FORM_WIDE)
        return refuse(cursor, "%s is more than one byte; give each byte's number", QUOTED(field));
    if (form == FORM_NONE || (strcmp(field.text, " ") == 0 && !field.quoted &&
                              !shape->digits_are_characters && shape->notation != COLUMN_CHAR))
        return refuse(
            cursor, "\"%s\" is not a symbol: give %s, or a name such as space or ARCHIVE_END",
            QUOTED(field),
            shape->notation == COLUMN_HEX     ? "hexadecimal digits"
            : shape->notation == COLUMN_OCTAL ? "octal digits"
            : shape->notation == COLUMN_CHAR  ? "one character"
                                              : "a number from 0 to 258, a character such as 'a'");
    if (symbol >= SYMBOL_COUNT)
        return refuse(cursor, "symbol %s is out of range: the last is 258", QUOTED(field));
    /* Where every field is quoted, quotes mean nothing. Where only this one is, they might. */
    if (form == FORM_NUMBER && is_lone_digit && field.quoted &&
        !field_of(cursor, shape->value).quoted && !cursor->table->reading->columns)
        return refuse(cursor, "\"%c\" could be symbol %c or the character; write %c or '%c'",
                      *field.text, *field.text, *field.text, *field.text);
    check_symbol(cursor, field, is_quoted_digit);
    *result = (unsigned)symbol;
    return true;
}

/* What the other rows tell of a value that has a mark in it, or lacks a percent sign. */
struct company {
    size_t count, marked, percents;
    bool shows_decimals[2]; /* after a point, and after a comma */
};

static struct company company_of(const struct typed_table *table)
{
    struct company company = {0};
    for (size_t i = 0; i < table->grid.count; i++) {
        struct weight weight;
        if (weight_read(grid_field(&table->grid.rows[i], table->shape.value).text, &weight))
            continue;
        company.count++;
        company.marked += weight.mark != '\0';
        company.percents += weight.is_percent;
        company.shows_decimals[weight.mark == ','] |= weight.mark && !weight.may_be_thousands;
    }
    return company;
}

static bool read_count(const struct cursor *cursor, const struct company *company,
                       struct weight *weight)
{
    const struct field field = field_of(cursor, cursor->table->shape.value);
    const char *problem = weight_read(field.text, weight);
    if (!*field.text)
        return refuse(cursor, "the count is missing");
    /* If all have the mark, they are in the same proportion either way. */
    const bool is_unclear = weight->may_be_thousands &&
                            !company->shows_decimals[weight->mark == ','] &&
                            company->marked < company->count;
    if (!problem &&
        (is_unclear || (company->count == 1 && (weight->may_be_thousands || weight->mark == ','))))
        problem = "may have a fraction or a thousands separator; write it in plain digits";
    if (!problem && company->percents > 0 && !weight->is_percent && weight->value >= 1)
        problem = "has no % sign, though others have";
    return !problem || refuse(cursor, "the count \"%s\" %s", QUOTED(field), problem);
}

static bool read_length(const struct cursor *cursor, uint64_t *length)
{
    const struct shape *const shape = &cursor->table->shape;
    const struct field field = field_of(cursor, shape->value);
    const struct field symbol = field_of(cursor, shape->symbol);
    if (!*field.text)
        return refuse(cursor, "the length is missing");
    struct weight exact;
    if (!weight_read(field.text, &exact) && exact.has_exponent && exact.denominator > 0 &&
        exact.numerator % exact.denominator == 0)
        *length = exact.numerator / exact.denominator;
    else if (!whole_number_read(field.text, length))
        return refuse(cursor, "the length \"%s\" is not a whole number; is this a frequency table?",
                      QUOTED(field));
    if (*length > CODE_MAX_LENGTH)
        return refuse(cursor, "the length %" PRIu64 " is over %d; is this a frequency table?",
                      *length, CODE_MAX_LENGTH);
    /* Tabs that seem to line up a length may instead hold an empty cell before a code. */
    return symbol.separator != '\t' || symbol.tight || !consists_of(field.text, "01") ||
           *length == 1 || is_digit(*field_of(cursor, shape->word).text) ||
           refuse(cursor, "\"%s\" may be a code whose length is missing; use a single tab",
                  QUOTED(field));
}

static bool read_code(const struct cursor *cursor, struct row *row)
{
    const struct shape *const shape = &cursor->table->shape;
    const struct field field = field_of(cursor, shape->word);
    const size_t size = strlen(field.text);
    uint64_t *const length = &row->value;
    *length = size;
    if (shape->value != NO_COLUMN && !read_length(cursor, length))
        return false;
    row->has_word = shape->value == NO_COLUMN || (is_digit(*field.text) && *length > 0);
    if (!row->has_word)
        return true;
    if (!consists_of(field.text, "01") || size > CODE_MAX_LENGTH)
        return refuse(cursor, "the code \"%s\" is not made of 0 and 1, at most %d of them",
                      QUOTED(field), CODE_MAX_LENGTH);
    if (size != *length)
        return refuse(cursor, "the code %s does not have the length %" PRIu64 "%s", QUOTED(field),
                      *length, size > *length ? "" : "; did a spreadsheet drop its leading zeros?");
    codeword_read(&row->word, field.text);
    return true;
}

/* Whether a count and the field after it may be one number, cut at a comma or a space within it. */
static bool may_be_split(const struct cursor *cursor, struct field value, struct field next)
{
    const struct grid *const grid = &cursor->table->grid;
    const size_t digits = strspn(next.text, DIGITS);
    if (!value.tight || value.quoted || next.quoted ||
        (value.separator != ',' && value.separator != ' '))
        return false;
    if (digits == 3 && strlen(value.text) <= 3)
        return true;
    return value.separator == ',' && digits > 0 && !strchr(value.text, '.') &&
           consists_of(next.text, DIGITS "%") &&
           cursor->row->count == cursor->table->shape.width + 1 && !column_is_share(grid, 2, 1) &&
           !(grid->count > 2 && column_is_index(grid, 0, 1));
}

/* What --columns would be, for counts in that column. */
#define COLUMN_LIST(shape, counts) column_list((char[3 *COLUMNS_MAX]){0}, shape, counts)

static const char *column_list(char *to, const struct shape *shape, size_t counts)
{
    char *end = to;
    for (size_t i = 0; i <= MAX(shape->symbol, shape->rival); i++)
        end = stpcpy(end, i == counts                    ? ",count"
                          : i != shape->symbol           ? ",-"
                          : shape->digits_are_characters ? ",char"
                                                         : ",symbol");
    return to + 1;
}

/* What follows the columns that are accounted for is a label, unless it looks like data. */
static bool check_rest(const struct cursor *cursor, unsigned symbol, uint64_t count)
{
    struct typed_table *const table = cursor->table;
    const struct shape *const shape = &table->shape;
    const struct field value = field_of(cursor, shape->width - 1);
    const struct field next = field_of(cursor, shape->width);
    const bool is_label = (uint8_t)next.text[0] == symbol && symbol > 0 && !next.text[1];
    if (table->reading->kind == TABLE_OF_COUNTS && shape->value == shape->width - 1 &&
        is_digit(*next.text) && !is_label) {
        const bool is_split = may_be_split(cursor, value, next);
        if (strlen(next.text) == count && consists_of(next.text, "01") &&
            !(is_split && strlen(next.text) == 3))
            return refuse(cursor,
                          "this is a row of a code table, where a frequency table is expected");
        if (is_split)
            return refuse(
                cursor,
                "\"%s%c%s\" may be one count with a thousands separator or a decimal comma; write "
                "a point, or plain digits, or skip a column with " COLUMNS_ADVICE,
                QUOTED(value), value.separator, QUOTED(next));
    }
    if (shape->rival != NO_COLUMN)
        return refuse(
            cursor, "two columns could be the counts; say which with " COLUMNS_ADVICE "=%s or =%s",
            COLUMN_LIST(shape, shape->value), COLUMN_LIST(shape, shape->rival));
    for (size_t column = shape->width + is_label; column < cursor->row->count; column++) {
        const struct field field = field_of(cursor, column);
        if (is_numeric(field.text) && !strchr(field.text, '%'))
            warn(cursor, "a further number is ignored; " COLUMNS_ADVICE
                         " says what it is, or skips it with -");
        else if (*field.text == '#' || (*field.text && symbol_form(field) == FORM_NONE))
            break;
    }
    return true;
}

/* A count is left in `weights`, since it cannot be made whole until all are known. */
static bool read_row(const struct cursor *cursor, const struct company *company,
                     struct table_builder *builder, struct weight weights[SYMBOL_COUNT])
{
    struct row row = {.line = cursor->row->line};
    return read_symbol(cursor, &row.symbol) &&
           (cursor->table->reading->kind == TABLE_OF_COUNTS
                ? read_count(cursor, company, &weights[row.symbol])
                : read_code(cursor, &row)) &&
           check_rest(cursor, row.symbol, weights[row.symbol].numerator) &&
           builder_add(builder, &row, cursor->table->lines, cursor->error);
}

/* Shares that were each rounded may miss their whole by half a unit for each. */
static bool check_total(struct typed_table *table, const struct table_builder *builder,
                        struct error *error)
{
    const struct shape *const shape = &table->shape;
    const struct cursor cursor = {table, &shape->around.total, error};
    size_t column =
        cursor.row->count >= shape->width && is_numeric(field_of(&cursor, shape->value).text)
            ? shape->value
            : 0;
    while (column < cursor.row->count && !is_numeric(cursor.row->fields[column].text))
        column++;
    const struct field field = field_of(&cursor, column);
    struct weight total;
    const struct scale scale = builder->scale;
    const bool is_read = !weight_read(field.text, &total);
    const double sum = (double)counts_total(builder->values) * scale.unit;
    const bool is_rounded =
        (shape->is_share || scale.factor != 1) && (total.value == 1 || total.value == 100);
    const unsigned units = is_rounded ? builder->count / 2 : 0;
    const double slack = units * scale.unit + (scale.factor != 1 ? 1e-12 * sum : 0);
    return (is_read && MAX(total.value, sum) - MIN(total.value, sum) <= slack) ||
           refuse(&cursor, "the total \"%s\" is not the sum of the rows; mend them, or remove it",
                  QUOTED(field));
}

static bool starts_with_tab(const struct grid_row *row)
{
    const char *const text = row->text;
    const size_t indent = strspn(text, " \t");
    return indent > 0 && text[indent - 1] == '\t' && row->count > 0 &&
           !strchr(" ", *row->fields[0].text);
}

bool rows_read(struct typed_table *table, struct table_builder *builder, struct error *error)
{
    const struct grid *const grid = &table->grid;
    const struct shape *const shape = &table->shape;
    const struct company company = company_of(table);
    const bool is_indented = builder->count == 0 && starts_with_tab(grid->rows);
    struct weight weights[SYMBOL_COUNT] = {0};
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        struct cursor cursor = {table, row, error};
        if (starts_with_tab(row) != is_indented)
            return refuse(&cursor,
                          "only some rows start with a tab, so a symbol's cell may be empty");
        if (read_row(&cursor, &company, builder, weights))
            continue;
        if (shape->may_be_list)
            error_append(error, "; " LIST_ADVICE);
        else if (shape->symbol == 0 && shape->around.heading_line == 0 &&
                 !table->reading->columns && grid->count > 1 && columns_can_be_swapped(grid))
            error_append(error, "; if the symbols come second, say so with " COLUMNS_ADVICE
                                "=count,symbol");
        return false;
    }
    if (table->reading->kind != TABLE_OF_COUNTS)
        return true;
    if (!weights_add(weights, builder->values, &builder->scale))
        return fail_at(table->lines, grid->rows[grid->count - 1].line, error, SUM_TOO_LARGE);
    return !shape->around.has_total || check_total(table, builder, error);
}
