#include "table/import/row.h"

#include <inttypes.h>

#include "base/decimal.h"
#include "table/import/column_tests.h"
#include "table/import/notation.h"

/* One symbol's fields, in a row that may hold more. */
struct group {
    struct typed_table *table;
    const struct grid_row *row;
    size_t start; /* its first column */
    struct error *error;
};

#define refuse(group, ...)                                                                         \
    fail_at((group)->table->lines, (group)->row->line, (group)->error, __VA_ARGS__)

static struct field field_of(const struct group *group, size_t column)
{
    return grid_field(group->row, column == NO_COLUMN ? column : group->start + column);
}

static bool read_symbol(const struct group *group, unsigned *result)
{
    const struct shape *const shape = &group->table->shape;
    const struct field field = field_of(group, shape->symbol);
    const bool is_lone_digit =
        is_digit(field.text[0]) && !field.text[1] && shape->notation == COLUMN_SYMBOL;
    uint64_t symbol = 0;
    const enum symbol_form form = symbol_read(
        field, is_lone_digit && shape->digits_are_characters ? COLUMN_CHAR : shape->notation,
        &symbol);
    if (form == FORM_WIDE)
        return refuse(group, "%s is more than one byte; give each byte's number", QUOTED(field));
    if (form == FORM_NONE || (strcmp(field.text, " ") == 0 && !field.quoted &&
                              !shape->digits_are_characters && shape->notation != COLUMN_CHAR))
        return refuse(
            group, "\"%s\" is not a symbol: give %s, or a name such as space or ARCHIVE_END",
            QUOTED(field),
            shape->notation == COLUMN_HEX     ? "hexadecimal digits"
            : shape->notation == COLUMN_OCTAL ? "octal digits"
            : shape->notation == COLUMN_CHAR  ? "one character"
                                              : "a number from 0 to 258, a character such as 'a'");
    if (symbol >= SYMBOL_COUNT)
        return refuse(group, "symbol %s is out of range: the last is 258", QUOTED(field));
    /* Where every field is quoted, quotes mean nothing. Where only this one is, they might. */
    if (form == FORM_NUMBER && is_lone_digit && field.quoted &&
        !field_of(group, shape->value).quoted && !group->table->reading->columns)
        return refuse(group, "\"%c\" could be symbol %c or the character; write %c or '%c'",
                      *field.text, *field.text, *field.text, *field.text);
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
    const struct shape *const shape = &table->shape;
    for (const struct grid_row *row = table->grid.rows; row < table->grid.rows + table->grid.count;
         row++) {
        for (size_t at = shape->value; at < row->count && (at == shape->value || shape->repeats);
             at += shape->width) {
            struct weight weight;
            if (weight_read(row->fields[at].text, &weight))
                continue;
            company.count++;
            company.marked += weight.mark != '\0';
            company.percents += weight.is_percent;
            company.shows_decimals[weight.mark == ','] |= weight.mark && !weight.may_be_thousands;
        }
    }
    return company;
}

static bool read_count(const struct group *group, const struct company *company,
                       struct weight *weight)
{
    const struct field field = field_of(group, group->table->shape.value);
    const char *problem = weight_read(field.text, weight);
    if (!*field.text)
        return refuse(group, "the count is missing");
    /* If all have the mark, they are in the same proportion either way. */
    const bool is_unclear = weight->may_be_thousands &&
                            !company->shows_decimals[weight->mark == ','] &&
                            company->marked < company->count;
    if (!problem &&
        (is_unclear || (company->count == 1 && (weight->may_be_thousands || weight->mark == ','))))
        problem = AMBIGUOUS_MARK;
    if (!problem && company->percents > 0 && !weight->is_percent &&
        weight->numerator >= weight->denominator)
        problem = "has no % sign, though others have";
    return !problem || refuse(group, "the count \"%s\" %s", QUOTED(field), problem);
}

static bool read_length(const struct group *group, uint64_t *length)
{
    const struct shape *const shape = &group->table->shape;
    const struct field field = field_of(group, shape->value);
    const struct field symbol = field_of(group, shape->symbol);
    if (!*field.text)
        return refuse(group, "the length is missing");
    if (!whole_number_read(field.text, length))
        return refuse(group, "the length \"%s\" is not a whole number; is this a frequency table?",
                      QUOTED(field));
    if (*length > CODE_MAX_LENGTH)
        return refuse(group, "the length %" PRIu64 " is over %d; is this a frequency table?",
                      *length, CODE_MAX_LENGTH);
    /* Tabs that seem to line up a length may instead hold an empty cell before a code. */
    return symbol.separator != '\t' || symbol.tight || !consists_of(field.text, "01") ||
           *length == 1 || is_digit(*field_of(group, shape->word).text) ||
           refuse(group, "\"%s\" may be a code whose length is missing; use a single tab",
                  QUOTED(field));
}

static bool read_code(const struct group *group, struct row *row)
{
    const struct shape *const shape = &group->table->shape;
    const struct field field = field_of(group, shape->word);
    const size_t size = strlen(field.text);
    uint64_t *const length = &row->value.numerator;
    row->value = (struct weight){.numerator = size, .denominator = 1};
    if (shape->value != NO_COLUMN && !read_length(group, length))
        return false;
    row->has_word = shape->value == NO_COLUMN || (is_digit(*field.text) && *length > 0);
    if (!row->has_word)
        return true;
    if (!consists_of(field.text, "01") || size > CODE_MAX_LENGTH)
        return refuse(group, "the code \"%s\" is not made of 0 and 1, at most %d of them",
                      QUOTED(field), CODE_MAX_LENGTH);
    if (size != *length)
        return refuse(group, "the code %s does not have the length %" PRIu64 "%s", QUOTED(field),
                      *length, size > *length ? "" : "; did a spreadsheet drop its leading zeros?");
    codeword_read(&row->word, field.text);
    return true;
}

/* Whether a count and the field after it may be one number, cut at a comma or a space within it. */
static bool may_be_split(const struct group *group, struct field value, struct field next)
{
    const struct grid *const grid = &group->table->grid;
    const size_t digits = strspn(next.text, DIGITS);
    if (!value.tight || value.quoted || next.quoted ||
        (value.separator != ',' && value.separator != ' '))
        return false;
    if (digits == 3 && strlen(value.text) <= 3)
        return true;
    return value.separator == ',' && digits > 0 && !strchr(value.text, '.') &&
           consists_of(next.text, DIGITS "%") &&
           group->row->count == group->table->shape.width + 1 &&
           !third_column_is_percentage(grid) && !(grid->count > 2 && column_counts_rows(grid, 0));
}

/* What follows the columns that are accounted for is a label, unless it looks like data. */
static bool check_rest(const struct group *group, const struct row *row)
{
    struct typed_table *const table = group->table;
    const struct shape *const shape = &table->shape;
    const struct field value = field_of(group, shape->width - 1);
    const struct field next = field_of(group, shape->width);
    const bool is_label = (uint8_t)next.text[0] == row->symbol && row->symbol > 0 && !next.text[1];
    if (table->reading->kind == TABLE_OF_COUNTS && shape->value == shape->width - 1 &&
        is_digit(*next.text) && !is_label) {
        const bool is_split = may_be_split(group, value, next);
        if (strlen(next.text) == row->value.numerator && consists_of(next.text, "01") &&
            !(is_split && strlen(next.text) == 3))
            return refuse(group,
                          "this is a row of a code table, where a frequency table is expected");
        if (is_split)
            return refuse(
                group,
                "\"%s%c%s\" may be one count with a thousands separator or a decimal comma; write "
                "a point, or plain digits, or skip a column with " COLUMNS_ADVICE,
                QUOTED(value), value.separator, QUOTED(next));
    }
    for (size_t column = shape->width + is_label; column < group->row->count; column++) {
        const struct field field = field_of(group, column);
        if (is_numeric(field.text) && !strchr(field.text, '%'))
            shape_doubt(table, group->row->line,
                        "a further number is ignored; " COLUMNS_ADVICE
                        " says what it is, or skips it with -");
        else if (*field.text == '#' || (*field.text && symbol_form(field) == FORM_NONE))
            break;
    }
    return true;
}

static bool read_row(struct group *group, const struct company *company,
                     struct table_builder *builder)
{
    const struct shape *const shape = &group->table->shape;
    do {
        struct row row = {.line = group->row->line};
        if (!read_symbol(group, &row.symbol) ||
            !(group->table->reading->kind == TABLE_OF_COUNTS
                  ? read_count(group, company, &row.value)
                  : read_code(group, &row)) ||
            (!shape->repeats && !check_rest(group, &row)) ||
            !builder_add(builder, &row, group->table->lines, group->error))
            return false;
        group->start += shape->width;
    } while (shape->repeats && group->start < group->row->count);
    return true;
}

/* Shares that were each rounded may miss their whole by half a unit for each. */
static bool check_total(struct typed_table *table, struct table_builder *builder,
                        struct error *error)
{
    const struct shape *const shape = &table->shape;
    const struct group group = {table, &shape->layout.total, 0, error};
    size_t column =
        group.row->count >= shape->width && is_numeric(field_of(&group, shape->value).text)
            ? shape->value
            : 0;
    while (column < group.row->count && !is_numeric(group.row->fields[column].text))
        column++;
    const struct field field = field_of(&group, column);
    struct weight total;
    uint64_t scale = builder->scale;
    uint64_t sums[SYMBOL_COUNT] = {builder->total};
    const bool is_read = !weight_read(field.text, &total) &&
                         counts_rescale(sums, &scale, total.denominator) &&
                         total.numerator <= UINT64_MAX / (scale / total.denominator);
    const uint64_t claimed = is_read ? total.numerator * (scale / total.denominator) : 0;
    const bool is_rounded =
        (shape->is_share || builder->scale > 1) && (claimed == scale || claimed == 100 * scale);
    const uint64_t slack = is_rounded ? builder->count / 2 * (scale / MAX(builder->scale, 1)) : 0;
    return (is_read && MAX(claimed, sums[0]) - MIN(claimed, sums[0]) <= slack) ||
           refuse(&group, "the total \"%s\" is not the sum of the rows; mend them, or remove it",
                  QUOTED(field));
}

static bool starts_with_tab(const struct grid *grid, const struct grid_row *row)
{
    const char *const text = grid_text(grid, row);
    const size_t indent = strspn(text, " \t");
    return indent > 0 && text[indent - 1] == '\t' && row->count > 0 &&
           !strchr(" ", *row->fields[0].text);
}

bool rows_read(struct typed_table *table, struct table_builder *builder, struct error *error)
{
    const struct grid *const grid = &table->grid;
    const struct shape *const shape = &table->shape;
    const struct company company = company_of(table);
    const bool is_indented = builder->count == 0 && starts_with_tab(grid, grid->rows);
    for (const struct grid_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        struct group group = {table, row, 0, error};
        if (starts_with_tab(grid, row) != is_indented)
            return refuse(&group,
                          "only some rows start with a tab, so a symbol's cell may be empty");
        if (read_row(&group, &company, builder))
            continue;
        if (shape->symbol == 0 && shape->layout.heading_line == 0 && !table->reading->columns &&
            grid->count > 1 && columns_can_be_swapped(grid))
            error_append(error, "; if the symbols come second, say so with " COLUMNS_ADVICE
                                "=count,symbol");
        return false;
    }
    return !shape->layout.has_total || table->reading->kind != TABLE_OF_COUNTS ||
           check_total(table, builder, error);
}
