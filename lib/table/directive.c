#include "table/directive.h"

#include "table/import/field.h"

static size_t trailing(const char *text, const char *characters)
{
    const size_t size = strlen(text);
    size_t count = 0;
    while (count < size && strchr(characters, text[size - count - 1]))
        count++;
    return count;
}

static void chop(char *text, size_t count)
{
    text[strlen(text) - count] = '\0';
}

/* What follows the word and a blank, or NULL if the text does not start with them. */
static char *after_word(char *text, const char *word)
{
    const size_t size = strlen(word);
    if (strncmp(text, word, size) != 0 || (text[size] && !is_blank(text[size])))
        return NULL;
    return text + size + strspn(text + size, " \t");
}

static bool unescape_name(char *text, const struct lines *lines, struct error *error)
{
    const enum unescaped result = unescape(text);
    return result == UNESCAPED ||
           fail_here(lines, error, "%s",
                     result == ESCAPED_NUL ? "a name cannot hold a NUL byte"
                                           : "unknown escape; write a backslash as \\\\");
}

/* Openers and #end hold no names, so any separator in them is a spreadsheet's doing. */
static bool parse_frame(struct directive *directive, char *text)
{
    const char *const word = field_take(&text).text;
    directive->value = field_take(&text).text;
    if (strcmp(word, "#end") == 0 && !*directive->value) {
        directive->type = DIRECTIVE_END;
        return true;
    }
    directive->type = DIRECTIVE_OPENER;
    directive->kind =
        strcmp(word, table_opener(TABLE_OF_COUNTS)) ? TABLE_OF_CODES : TABLE_OF_COUNTS;
    return strcmp(word, table_opener(directive->kind)) == 0;
}

/* #N/A, #REF!, #DIV/0! and their like, in a symbol's cell, would turn a row into a comment. */
static bool is_spreadsheet_error(const char *text)
{
    const char *const end = text + 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const bool marked = end > text + 1 && (*end == '!' || *end == '?');
    const char *const rest = end + marked;
    return (marked || strncmp(text, "#N/A", 4) == 0) && *rest && strchr(",;\t\"", *rest);
}

bool directive_parse(struct directive *directive, char *text, size_t *padding,
                     const struct lines *lines, struct error *error)
{
    if (is_spreadsheet_error(text + (*text == '"')))
        return fail_here(lines, error, "a spreadsheet's error stands in place of the symbol");
    chop(text, trailing(text, " \t"));
    const size_t separators = trailing(text, ",;");
    chop(text, MIN(separators, *padding));
    if (*text == '"')
        field_take(&(char *){text});

    char *value = after_word(text, "#file");
    directive->type = value ? DIRECTIVE_FILE : DIRECTIVE_NAME;
    if (!value)
        value = after_word(text, "#name");
    if (value) {
        directive->value = value;
        return unescape_name(value, lines, error);
    }
    directive->value = text;
    directive->type = is_annotation(text) ? DIRECTIVE_ANNOTATION : DIRECTIVE_OMITTED;
    if (is_annotation(text) || strcmp(text, OMITTED_LINE) == 0)
        return true;
    if (!parse_frame(directive, text))
        directive->type = DIRECTIVE_COMMENT;
    else if (directive->type == DIRECTIVE_OPENER)
        *padding = separators;
    return true;
}
