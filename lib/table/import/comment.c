#include "table/import/comment.h"

#include "table/directive.h"
#include "table/import/splitter.h"
#include "table/import/weight.h"

static const char separators[] = " \t,;" JOINER_BYTES;

/* Whether a number, in quotes or not, starts any field of the text but the first. */
static bool has_later_number(const char *text)
{
    for (const char *at = text; *at; at++)
        if (is_one_of(*at, separators) &&
            (word_is_numeric(at + 1) || (at[1] == '"' && is_digit(at[2]))))
            return true;
    return false;
}

/* The quote that closes the text's first, where "" stands for one; or NULL. */
static const char *quoted_end(const char *text)
{
    const char *quote = strchr(text + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

bool is_comment_line(const char *text, bool has_names)
{
    if (*text != '"' || !is_directive(text))
        return *text == '#';
    const char *const end = quoted_end(text);
    return end && ((is_blank(text[2]) && !has_names) || !has_later_number(end));
}

bool comment_may_be_string(const char *comment)
{
    return *comment == '"' ||
           (count_quotes(comment) % 2 == 1 && strchr(",;\t", strrchr(comment, '"')[1]));
}

/* "#define 40" and "# 5" could be rows, but "# counted in 2024" is plainly a comment. */
static bool could_be_row(const char *comment)
{
    if (*comment == '"')
        return false;
    const char *const rest = comment + 1 + strspn(comment + 1, separators);
    if (is_blank(comment[1]) && !strchr(rest, '\t'))
        return word_is_numeric(rest) && consists_of(rest, DIGITS " .,;/%eE+-");
    return has_later_number(comment);
}

void comment_note(struct noted_comment *noted, const char *text, uint64_t line)
{
    if (noted->line > 0 || !could_be_row(text))
        return;
    noted->line = line;
    escape(noted->text, sizeof noted->text, text);
}
