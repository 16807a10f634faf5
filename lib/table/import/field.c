#include "table/import/field.h"

#include <ctype.h>
#include <strings.h>

#include "table/import/weight.h"

#define SEPARATORS " \t,;"
#define JOINERS ":=|" /* stand between a symbol and its value */

bool field_is_numeric(struct field field)
{
    return is_numeric(field.text);
}

size_t count_quotes(const char *text)
{
    size_t count = 0;
    for (text = strchr(text, '"'); text; text = strchr(text + 1, '"'))
        count++;
    return count;
}

bool says_nothing(const char *text)
{
    /* Most lines are rows, and are told by their first byte. */
    if (isalnum((uint8_t)*text) && (*text | 0x20) != 's')
        return false;
    return text[strspn(text, ",; \t\f\x1a")] == '\0' ||
           (strncasecmp(text, "sep=", 4) == 0 && strlen(text) == 5) ||
           (consists_of(text, "-=+|: \t") &&
            (strstr(text, "--") || strstr(text, "==") || strstr(text, "-|"))) ||
           strncmp(text, "```", 3) == 0;
}

/* The quote that closes a field in double quotes, where "" stands for one; or NULL. */
static char *closing_quote(char *text)
{
    static const char *const ends = SEPARATORS JOINERS;
    if (*text != '"')
        return NULL;
    if (strncmp(text, "\"\\\"\"", 4) == 0 && strchr(ends, text[4]))
        return text + 3;
    for (char *quote = text; (quote = strchr(quote + 1, '"')); quote++)
        if (quote[1] != '"')
            return strchr(ends, quote[1]) ? quote : NULL;
    return NULL;
}

/* Where a field ends at the earliest: the character in ',' or " " separates nothing. */
static char *past_quotes(char *text)
{
    char *const closing = closing_quote(text);
    return closing ? closing + 1 : text[0] == '\'' && text[1] && text[2] == '\'' ? text + 3 : text;
}

struct field field_cut(char *text, char *end, const char *next)
{
    const char *const mark = past_blanks(end);
    struct field field = {.separator = *(mark < next ? mark : end), .tight = next == end + 1};
    field.text = text;
    *end = '\0';
    return field;
}

/* Likewise, and takes away its quotes. */
static struct field cut(char *text, char *end, const char *next)
{
    const char *const closing = closing_quote(text);
    struct field field = field_cut(text, end, next);
    field.quoted = closing && closing + 1 == end;
    if (field.quoted) {
        char *to = text;
        for (const char *from = text + 1; from < closing; from += 1 + (*from == '"'))
            *to++ = *from;
        *to = '\0';
    }
    return field;
}

static char *past_separator(char *end)
{
    char *const next = past_blanks(end);
    return is_one_of(*next, ",;") ? past_blanks(next + 1) : next;
}

struct field field_take(char **row)
{
    char *const text = *row;
    char *const end = past_quotes(text) + strcspn(past_quotes(text), SEPARATORS);
    *row = past_separator(end);
    return cut(text, end, *row);
}

size_t joiner_size(const char *text)
{
    switch (*text) {
    case ':':
    case '|':
        return 1;
    case '=':
        return text[1] == '>' ? 2 : 1;
    case '-':
        return text[1] == '>' || text[1] == ' ' ? 2 : 0;
    case '\xe2':
        return !strncmp(text, "\u2192", 3) || !strncmp(text, "\u2013", 3) ||
                       !strncmp(text, "\u2014", 3)
                   ? 3
                   : 0;
    default:
        return 0;
    }
}

/* A joiner with nothing after it is a field: a symbol after its count, or a label. */
char *past_joiner(char *end)
{
    char *const mark = past_blanks(end);
    const size_t size = joiner_size(mark);
    if (size > 0 && (mark == end || *past_blanks(mark + size)))
        return past_blanks(mark + size);
    return past_separator(end);
}

static char *loose_end(char *text, const struct field *before)
{
    const bool is_lone_mark = is_one_of(*text, ",;") && (before ? !text[1] : is_blank(text[1]));
    char *end = is_lone_mark || is_one_of(*text, JOINERS) ? text + 1 : past_quotes(text);
    end += strcspn(end, SEPARATORS JOINERS);
    /* Where something else separates, a comma between digits is part of a number. */
    while (before && before->separator != ',' && is_digit(*text) && *end == ',' && is_digit(end[1]))
        end += 1 + strcspn(end + 1, SEPARATORS JOINERS);
    return end;
}

struct field field_take_loosely(char **row, const struct field *before)
{
    char *const text = *row;
    char *const end = loose_end(text, before);
    *row = past_joiner(end);
    return cut(text, end, *row);
}

static size_t split_loosely(char *text, struct field *fields)
{
    size_t count = 0;
    /* Programs do not quote a space. */
    if (text[0] == ' ' && is_one_of(text[1], ",;\t") && !strchr(text + 2, '\t')) {
        fields[count++] = cut(text, text + 1, text + 2);
        text += 2;
    }
    for (text = past_blanks(text); *text; count++)
        fields[count] = field_take_loosely(&text, count > 0 ? &fields[count - 1] : NULL);
    return count;
}

/* Markdown's marks for code and for bold, and its escaped bar. */
static void strip_markup(struct field *field)
{
    for (size_t size = strlen(field->text);
         size > 2 && is_one_of(*field->text, "`*") && field->text[size - 1] == *field->text;
         size -= 2) {
        field->text[size - 1] = '\0';
        field->text++;
    }
    field->text += strcmp(field->text, "\\|") == 0;
}

static size_t split_at(char *text, char delimiter, bool trims, struct field *fields)
{
    const bool is_markdown = delimiter == '|';
    if (is_markdown && *past_blanks(text) == '|')
        text = past_blanks(text) + 1;
    size_t count = 0;
    for (bool more = true; more && !(is_markdown && !*past_blanks(text)); count++) {
        if (trims && (is_markdown || text[0] != ' ' || text[1] != delimiter))
            text += strspn(text, delimiter == '\t' ? " " : " \t");
        char *stop = past_quotes(text);
        while (*stop && (*stop != delimiter || (is_markdown && stop > text && stop[-1] == '\\')))
            stop++;
        char *end = stop;
        while (trims && end > text + 1 && is_blank(end[-1]))
            end--;
        more = *stop;
        fields[count] = cut(text, end, stop + more);
        if (is_markdown)
            strip_markup(&fields[count]);
        text = stop + more;
    }
    return count;
}

size_t fields_split(char *text, char delimiter, struct field *fields)
{
    return delimiter ? split_at(text, delimiter, true, fields) : split_loosely(text, fields);
}

size_t fields_split_exactly(char *text, char delimiter, struct field *fields)
{
    return split_at(text, delimiter, false, fields);
}
