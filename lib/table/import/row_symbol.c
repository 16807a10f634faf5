#include "table/import/row_symbol.h"

#include <stdio.h>

#include "base/utf8.h"
#include "table/import/column_tests.h"
#include "table/import/notation.h"
#include "table/import/weight.h"

/* Whether the symbol is the mark that in another row stands after the symbol. */
static bool is_separator(const struct current_row *current, struct field field)
{
    const struct grid *const grid = &current->table->grid;
    if (field.quoted || !is_blank(field.separator) || !*field.text ||
        field.text[MAX(joiner_size(field.text), 1)])
        return false;
    const struct grid_row *const other =
        grid->rows + (current->row == grid->rows ? grid->count - 1 : 0);
    return !is_blank(*field.text) &&
           grid_field(other, current->table->shape.symbol).separator == *field.text;
}

/* Warns of a symbol that may not be what it seems. */
static void check_symbol(const struct current_row *current, struct field field,
                         bool is_quoted_digit)
{
    const struct grid *const grid = &current->table->grid;
    const size_t column = current->table->shape.symbol;
    if (is_one_of(*field.text, ":=") && is_separator(current, field))
        warn(current,
             "the separator is taken for the symbol; if a space was lost, write it as ' '");
    if (is_quoted_digit && column_count(grid, column, LONG_NUMBER))
        warn(current,
             "a quoted digit is read as that character, though other symbols are "
             "numbers; " COLUMNS_ADVICE "=symbol,count reads it as a number too");
}

bool read_symbol(const struct current_row *current, unsigned *result)
{
    const struct shape *const shape = &current->table->shape;
    const struct field field = field_of(current, shape->symbol);
    const bool is_lone_digit =
        is_digit(field.text[0]) && !field.text[1] && shape->notation == COLUMN_SYMBOL;
    const bool is_quoted_digit =
        is_lone_digit && field.quoted && shape->quoted_digits_are_characters;
    const bool is_character = is_quoted_digit || (is_lone_digit && shape->digits_are_characters);
    uint64_t symbol = current->index;
    if (shape->symbol == NO_COLUMN) {
        *result = (unsigned)symbol;
        return symbol < SYMBOL_COUNT ||
               refuse(current, "there are more values than the 259 symbols");
    }
    if (shape->is_from_od && od_symbol_read(field.text, &symbol)) {
        *result = (unsigned)symbol;
        return true;
    }
    const enum symbol_form form =
        symbol_read(field, is_character ? COLUMN_CHAR : shape->notation, &symbol);
    if (form == FORM_WIDE)
        return refuse(current, "%s is more than one byte; give each byte's number", QUOTED(field));
    if (form == FORM_NONE || (strcmp(field.text, " ") == 0 && !field.quoted &&
                              !shape->digits_are_characters && shape->notation != COLUMN_CHAR))
        return refuse(
            current, "\"%s\" is not a symbol: give %s, or a name such as space or ARCHIVE_END",
            QUOTED(field),
            shape->notation == COLUMN_HEX     ? "hexadecimal digits"
            : shape->notation == COLUMN_OCTAL ? "octal digits"
            : shape->notation == COLUMN_CHAR  ? "one character"
                                              : "a number from 0 to 258, a character such as 'a'");
    if (symbol >= SYMBOL_COUNT)
        return refuse(current, "symbol %s is out of range: the last is 258", QUOTED(field));
    /* Where every field is quoted, quotes mean nothing. Where only this one is, they might. */
    if (form == FORM_NUMBER && is_lone_digit && field.quoted && !current->table->grid.is_literal &&
        !field_of(current, shape->value).quoted && !current->table->reading->columns)
        return refuse(current, "\"%c\" could be symbol %c or the character; write %c or '%c'",
                      *field.text, *field.text, *field.text, *field.text);
    check_symbol(current, field, is_quoted_digit);
    *result = (unsigned)symbol;
    return true;
}

/*
 * "New York" is a name, but "ADD 40, SUB" is two rows of which one has lost its count. If the
 * columns were `declared`, only a number that a blank may have cut in two is doubted.
 */
static bool hides_other_fields(const struct current_row *current, const char *name,
                               bool are_declared)
{
    const struct splitter *const splitter = &current->table->grid.splitter;
    const char *const last_blank = strrchr(name, ' ');
    const char *const count = field_of(current, current->table->shape.symbol + 1).text;
    if (are_declared)
        return !splitter->has_marks && last_blank && consists_of(last_blank + 1, DIGITS) &&
               strlen(last_blank + 1) <= 3 && strspn(count, DIGITS) == 3;
    const struct field field = field_of(current, current->table->shape.symbol);
    const bool ends_at_mark = !is_blank(field.separator);
    const bool is_sole_row = current->index == 0 && current->table->grid.count == 1;
    if (is_sole_row || last_mark(name) ||
        (ends_at_mark && field.tight && strchr(name, field.separator)))
        return true;
    for (const char *word = name; *word; word = past_blanks(word + strcspn(word, " \t"))) {
        const size_t size = strcspn(word, " \t");
        const bool ends_item = size > 0 && word[size] && is_one_of(word[size - 1], ",;");
        if (ends_item || (!ends_at_mark && word_is_numeric(word)))
            return true;
    }
    return false;
}

/* A line that is valid CSV may yet be words from prose, printed with their stray quotes. */
static bool may_span_rows(const struct grid *grid, const char *name)
{
    const char *const end = strchr(name, '\n');
    return grid->splitter.style == ROWS_DELIMITED && end && end > name && end[1] &&
           is_digit(end[-1]) && memchr(name, grid->splitter.delimiter, (size_t)(end - name));
}

bool read_name(const struct current_row *current, struct symbol_name *name,
               char room[NAME_TEXT_MAX_SIZE])
{
    const struct shape *const shape = &current->table->shape;
    const struct grid *const grid = &current->table->grid;
    if (shape->symbol == NO_COLUMN) {
        *name = (struct symbol_name){room, (size_t)(decimal_write(room, current->index) - room)};
        return current->index < ALPHABET_MAX_SIZE || refuse(current, ALPHABET_TOO_LARGE);
    }
    struct field field = field_of(current, shape->symbol);
    /* In a stream of ours, the tabs may have been replaced, but the escapes are still there. */
    if (current->table->is_ours && field.escapes == NO_ESCAPES)
        field.escapes = TABLE_ESCAPES;
    /* Where other lines end in an LF alone, uniq counted the CR as part of this one. */
    if (grid->splitter.style == ROWS_PADDED && current->row->ends_in_crlf && grid->has_lf) {
        snprintf(room, NAME_TEXT_MAX_SIZE, "%s\r", field.text);
        field.text = room;
    }
    if (is_separator(current, field))
        field.text += strlen(field.text);
    const char *const problem = name_read(name, room, field);
    if (problem)
        return refuse(current, "the symbol %s", problem);
    if (shape->notation == COLUMN_CHAR && name->size > 1 &&
        utf8_read(name->bytes, name->size, &(uint32_t){0}) != name->size)
        return refuse(current, "\"%s\" is not a symbol: give one character", QUOTED(field));
    const bool is_csv = is_one_of(grid->splitter.delimiter, ",;");
    if (!field.quoted && name->size > 1 &&
        (grid->splitter.takes_quotes ? is_one_of(*field.text, "'\"")
                                     : is_csv && *field.text == '"'))
        warn(current, "a quote is not closed, so it is taken as a part of the symbol");
    if (field.quoted && may_span_rows(grid, field.text))
        warn(current, "a symbol in quotes goes on over the next lines, which look like rows");
    if (!field.quoted && grid->splitter.style == ROWS_SPACED && name->size > 1 &&
        strpbrk(field.text, " \t") &&
        hides_other_fields(current, field.text, current->table->reading->columns))
        return refuse(
            current, "\"%s\" may be more than a symbol; if it is one, put it in double quotes%s",
            QUOTED(field),
            current->table->reading->columns ? "" : ", or name the columns with " COLUMNS_ADVICE);
    return true;
}
