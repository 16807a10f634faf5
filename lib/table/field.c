#include "table/field.h"

#include <stddef.h>
#include <string.h>

static bool ends_field(char c)
{
    return c == '\0' || is_blank(c) || c == ',' || c == ';';
}

/* The quote that closes a field in double quotes, where "" stands for one; or NULL. */
static char *closing_quote(char *text)
{
    if (strncmp(text, "\"\\\"\"", 4) == 0 && ends_field(text[4]))
        return text + 3;
    for (char *quote = text; (quote = strchr(quote + 1, '"')); quote++)
        if (quote[1] != '"')
            return ends_field(quote[1]) ? quote : NULL;
    return NULL;
}

static void drop_quotes(char *text, const char *closing)
{
    char *to = text;
    for (const char *from = text + 1; from < closing; from += 1 + (*from == '"'))
        *to++ = *from;
    *to = '\0';
}

static char *plain_end(char *text)
{
    /* The character in ',' or ' ' separates nothing. */
    if (text[0] == '\'' && text[1] && text[2] == '\'')
        text += 2;
    while (!ends_field(*text))
        text++;
    return text;
}

struct field field_take(char **row)
{
    char *const text = *row;
    char *const closing = *text == '"' ? closing_quote(text) : NULL;
    char *const end = closing ? closing + 1 : plain_end(text);
    struct field field = {.text = text, .quoted = closing, .separator = *end};

    char *next = end;
    while (is_blank(*next))
        next++;
    if (*next == ',' || *next == ';')
        for (field.separator = *next++; is_blank(*next);)
            next++;
    field.tight = next == end + 1;
    *row = next;

    *end = '\0';
    if (closing)
        drop_quotes(text, closing);
    return field;
}
