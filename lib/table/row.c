#include "table/row.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#include "base/decimal.h"
#include "huffman/label.h"
#include "table/field.h"

#define DIGITS "0123456789"

/* A field in a message: enough of it to recognise. */
#define QUOTED(field) escape((char[48]){0}, 48, (field).text)

struct parse {
    struct field symbol, value, third;
    const char *noun; /* what the value is */
    const struct lines *lines;
    struct error *error;
};

#define refuse(parse, ...) fail_here((parse)->lines, (parse)->error, __VA_ARGS__)

static bool consists_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

/* Spreadsheets and data frames write 6 as 6.0, but 6.000 may be six thousand. */
static bool read_number(const char *text, uint64_t *value)
{
    const char *const end = decimal_read(text, value);
    return end && (!*end || strcmp(end, ".0") == 0 || strcmp(end, ".00") == 0);
}

/* Whether the text is one byte, perhaps escaped, and then `ending`. */
static bool read_character(const char *text, const char *ending, uint64_t *symbol)
{
    uint8_t byte = (uint8_t)*text;
    if (byte == '\0')
        return false;
    const bool found =
        strcmp(text + 1, ending) == 0 || (unescape_byte(&text, &byte) && strcmp(text, ending) == 0);
    *symbol = byte;
    return found;
}

/* Whether the field has the form of a symbol, which may yet be out of range. */
static bool read_symbol(struct field field, uint64_t *symbol)
{
    const char *const text = field.text;
    if (read_number(text, symbol))
        return true;
    if (strncasecmp(text, "0x", 2) == 0 && consists_of(text + 2, DIGITS "abcdefABCDEF")) {
        *symbol = strtoull(text + 2, NULL, 16);
        return true;
    }
    if ((*text == '\'' && read_character(text + 1, "'", symbol)) ||
        (field.quoted && read_character(text, "", symbol)))
        return true;
    for (unsigned service = BYTE_VALUES; service < SYMBOL_COUNT; service++) {
        *symbol = service;
        if (strcasecmp(text, LABEL(service)) == 0)
            return true;
    }
    return false;
}

static bool parse_symbol(const struct parse *parse, unsigned *result)
{
    const struct field field = parse->symbol;
    uint64_t symbol = 0;
    if (!read_symbol(field, &symbol)) {
        if (*field.text == '\'' && (uint8_t)field.text[1] >= 0x80)
            return refuse(parse, "%s is more than one byte; give each byte's number",
                          QUOTED(field));
        return refuse(parse,
                      "\"%s\" is not a symbol: give a number from 0 to 258, a quoted character "
                      "such as 'a', or a service name",
                      QUOTED(field));
    }
    if (symbol >= SYMBOL_COUNT)
        return refuse(parse, "symbol %s is out of range: the last is 258", QUOTED(field));
    /* Where every field is quoted, quotes mean nothing. Where only this one is, they might. */
    if (field.quoted && !parse->value.quoted && is_digit(field.text[0]) && !field.text[1])
        return refuse(parse, "\"%c\" could be symbol %c or the character; write %c or '%c'",
                      *field.text, *field.text, *field.text, *field.text);
    *result = (unsigned)symbol;
    return true;
}

/* Whether the value and the third field may be one number, cut at a comma or space within it. */
static bool may_be_split(const struct parse *parse)
{
    const char separator = parse->value.separator;
    const char *const third = parse->third.text;
    if (!is_digit(*third) || !parse->value.tight || parse->value.quoted || parse->third.quoted)
        return false;
    if (separator == ',' && parse->symbol.separator != ',')
        return true;
    return (separator == ',' || separator == ' ') && strlen(parse->value.text) <= 3 &&
           strspn(third, DIGITS) == 3;
}

static bool parse_value(const struct parse *parse, uint64_t *value)
{
    const char *const text = parse->value.text;
    if (read_number(text, value))
        return true;

    const char *const noun = parse->noun;
    if (!*text)
        return refuse(parse, "the %s is missing", noun);
    const char *problem = "is not a number";
    if (*text == '-' && is_digit(text[1]))
        problem = "is negative";
    else if (consists_of(text, DIGITS))
        problem = "does not fit in 64 bits";
    else if (is_digit(*text) && consists_of(text, DIGITS ".,eE+") && strpbrk(text, "eE"))
        problem = "has an exponent, and may have been rounded; write all its digits";
    else if (is_digit(*text) && consists_of(text, DIGITS ".,'_ \xc2\xa0\xe2\x80\xaf"))
        problem = "has a fraction or a thousands separator; write a whole number in plain digits";
    return refuse(parse, "the %s \"%s\" %s", noun, QUOTED(parse->value), problem);
}

static bool check_count(const struct parse *parse, const struct row *row)
{
    const char *const third = parse->third.text;
    if (!is_digit(*third) || (!third[1] && (uint8_t)*third == row->symbol))
        return true;
    if (strlen(third) == row->value && consists_of(third, "01") && !may_be_split(parse))
        return refuse(parse, "this is a row of a code table, where a frequency table is expected");
    return !may_be_split(parse) ||
           refuse(parse,
                  "\"%s%c%s\" may be one count with a thousands separator or a fraction; write a "
                  "whole number in plain digits",
                  QUOTED(parse->value), parse->value.separator, QUOTED(parse->third));
}

/* Whether tabs that seem to line up a length may instead hold an empty cell before a code. */
static bool may_be_shifted(const struct parse *parse)
{
    return parse->symbol.separator == '\t' && !parse->symbol.tight &&
           consists_of(parse->value.text, "01") && strcmp(parse->value.text, "1") != 0;
}

static bool parse_word(const struct parse *parse, struct row *row)
{
    if (row->value > CODE_MAX_LENGTH)
        return refuse(parse, "the length %" PRIu64 " is over %d; is this a frequency table?",
                      row->value, CODE_MAX_LENGTH);
    const char *const digits = parse->third.text;
    row->has_word = is_digit(*digits) && row->value > 0;
    if (!row->has_word)
        return !may_be_shifted(parse) ||
               refuse(parse, "\"%s\" may be a code whose length is missing; use a single tab",
                      QUOTED(parse->value));

    row->word = (struct codeword){{0}};
    unsigned length = 0;
    for (; length < row->value && (digits[length] | 1) == '1'; length++)
        row->word.limbs[length / 64] |= (uint64_t)(digits[length] & 1) << (length % 64);
    if (length == row->value && !digits[length])
        return true;
    if (!consists_of(digits, "01"))
        return refuse(parse, "the code \"%s\" is not made of 0 and 1", QUOTED(parse->third));
    return refuse(parse, "the code %s does not have the length %" PRIu64 "%s", QUOTED(parse->third),
                  row->value, digits[length] ? "" : "; did a spreadsheet drop its leading zeros?");
}

/* Titles start with a word and hold no number, so no row with a slip in it passes for them. */
static bool is_heading(const struct parse *parse)
{
    const char *const first = parse->symbol.text;
    const bool is_word = (isalpha((uint8_t)*first) || (uint8_t)*first >= 0x80) && first[1];
    return is_word && !read_symbol(parse->symbol, &(uint64_t){0}) &&
           !strpbrk(parse->value.text, DIGITS) && !is_digit(*parse->third.text);
}

static bool check_heading(const struct parse *parse)
{
    static const char *const value_titles[] = {"count", "freq", "weight", "occur", "len", "bits"};
    for (size_t i = 0; i < COUNT_OF(value_titles); i++)
        if (strncasecmp(parse->symbol.text, value_titles[i], strlen(value_titles[i])) == 0)
            return refuse(parse, "the first column is headed \"%s\", but must hold the symbol",
                          QUOTED(parse->symbol));
    return true;
}

bool row_parse(struct row *row, char *text, enum table_kind kind, bool may_be_heading,
               const struct lines *lines, struct error *error)
{
    struct parse parse = {
        .noun = kind == TABLE_OF_COUNTS ? "count" : "length", .lines = lines, .error = error};
    parse.symbol = field_take(&text);
    parse.value = field_take(&text);
    parse.third = field_take(&text);

    row->has_word = false;
    row->is_heading = may_be_heading && is_heading(&parse);
    if (row->is_heading)
        return check_heading(&parse);
    return parse_symbol(&parse, &row->symbol) && parse_value(&parse, &row->value) &&
           (kind == TABLE_OF_COUNTS ? check_count(&parse, row) : parse_word(&parse, row));
}
