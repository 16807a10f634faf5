#include "table/import/pattern.h"

#include <ctype.h>

#include "table/import/field.h"
#include "table/import/weight.h"

/* A row that serves as a model. Other rows differ in their symbol, numbers and padding. */
struct pattern {
    const char *start, *symbol;
    const char *end;  /* of the first number after the symbol, or of the symbol if it comes last */
    bool has_mark;    /* more than blanks stand between the symbol and that number */
    size_t glue_size; /* of what follows the end, if it leads to another row on the same line */
};

static const char *past_number(const char *text)
{
    const char *end = text;
    while (is_digit(*end) || (is_one_of(*end, "./") && is_digit(end[1])))
        end++;
    if (end > text && is_one_of(*end, "eE") && is_digit(end[1 + is_one_of(end[1], "+-")]))
        return past_number(end + 1 + is_one_of(end[1], "+-"));
    return end + (end > text && *end == '%');
}

/*
 * Matches text against the model from `from` to `to`. Returns the end of what matched, or NULL.
 * Blanks beside the symbol place it, so they must be the same, unless they pad a number after it.
 */
static const char *match(const struct pattern *pattern, const char *from, const char *to,
                         const char *text, const char **symbol)
{
    while (from < to) {
        const char *const next = past_blanks(from);
        if (from <= pattern->symbol && pattern->symbol <= next) {
            const size_t before = (size_t)(pattern->symbol - from);
            if (strncmp(text, from, before) != 0 || !text[before])
                return NULL;
            *symbol = text + before;
            text = *symbol + 1;
            from = pattern->symbol + 1;
        } else if (past_number(next) > next) {
            const char *const number = past_blanks(text);
            if (past_number(number) == number || (from == pattern->symbol + 1 && number == text))
                return NULL;
            text = past_number(number);
            from = past_number(next);
        } else {
            const char *const wanted = from == pattern->symbol + 1 ? from : next;
            const size_t size = (size_t)(next + 1 - wanted);
            text = from == pattern->symbol + 1 ? text : past_blanks(text);
            if (next < to && strncmp(text, wanted, size) != 0)
                return NULL;
            text += next < to ? size : 0;
            from = next + 1;
        }
    }
    return text;
}

/* With no mark to go by, "  7 1" is a count of spaces only if the model has two numbers as well. */
static const char *match_row(const struct pattern *pattern, const char *text, const char **symbol)
{
    const char *const end = match(pattern, pattern->start, pattern->end, text, symbol);
    if (!end || pattern->has_mark)
        return end;
    const char *const rest = match(pattern, pattern->end, line_end(pattern->end), end, symbol);
    return rest && past_blanks(rest) == line_end(rest) ? rest : NULL;
}

/* An empty line starts the newline's row, unless the next line is a whole row by itself. */
static bool is_spacer(const struct pattern *pattern, const char *text)
{
    const char *symbol = text;
    const char *const end = *text == '\n' ? match_row(pattern, text + 1, &symbol) : NULL;
    return end && (past_blanks(symbol + 1) - symbol ==
                       past_blanks(pattern->symbol + 1) - pattern->symbol ||
                   end - (text + 1) == line_end(pattern->end) - pattern->start);
}

/* How many rows fit, or 0 if two have one symbol. Masks their symbols, if `masked` is not NULL. */
static unsigned apply(const struct pattern *pattern, const char *text, char *masked)
{
    bool seen[BYTE_VALUES] = {false};
    unsigned rows = 0;
    for (const char *at = text; *at;) {
        const char *symbol = at;
        const char *const end = is_spacer(pattern, at) ? NULL : match_row(pattern, at, &symbol);
        if (end && seen[(uint8_t)*symbol])
            return 0;
        if (end) {
            seen[(uint8_t)*symbol] = true;
            rows++;
            at = end;
        }
        if (end && masked)
            masked[symbol - text] = SYMBOL_MASK;
        const size_t glue = pattern->glue_size;
        while (*at && !is_one_of(*at, "\r\n") && !(glue > 0 && !strncmp(at, pattern->end, glue)))
            at++;
        at += is_one_of(*at, "\r\n") ? 1 : *at ? glue : 0;
    }
    return rows;
}

/* The least that must be skipped after the model's row to reach another on its line, or 0. */
static size_t glue_size_of(const struct pattern *pattern)
{
    for (size_t size = 1; size <= 3 && size <= strspn(pattern->end, " \t,;|"); size++)
        if (match_row(pattern, pattern->end + size, &(const char *){NULL}))
            return size;
    return 0;
}

/*
 * Takes the line as a model, with its symbol at that place. It must be like "a: 45", with a number
 * after the symbol, or like "45 a", with the symbol last.
 */
static bool make_pattern(struct pattern *pattern, const char *line, const char *symbol)
{
    char separators[] = " \t,;" JOINER_BYTES "?"; /* the last is for the symbol's quotes */
    const bool is_quoted = symbol > line && is_one_of(symbol[1], "'\"`") && symbol[-1] == symbol[1];
    separators[sizeof separators - 2] = (char)(is_quoted ? symbol[1] : '\0');

    unsigned numbers_before = 0; /* nothing else but separators may come before the symbol */
    for (const char *at = line; (at += strspn(at, separators)) < symbol; numbers_before++)
        if (past_number(at) == at || (at = past_number(at)) >= symbol)
            return false;
    const size_t gap = strspn(symbol + 1, separators);
    const char *const number = symbol + 1 + gap;
    const bool is_last = number == line_end(number);
    if (is_last ? numbers_before == 0 : gap == 0 || past_number(number) == number)
        return false;
    *pattern = (struct pattern){line, symbol, is_last ? symbol + 1 : past_number(number),
                                !is_last && past_blanks(symbol + 1) < number, 0};
    const bool is_joined = !is_last && strcspn(symbol + 1, ":=>") < gap;
    pattern->glue_size = is_joined ? glue_size_of(pattern) : 0;
    if (isalpha((uint8_t)*symbol) || (pattern->glue_size > 0 && numbers_before == 0))
        return true;

    /* Any other byte may as well be padding or a separator, so it needs a line with one number. */
    const char *const rest = pattern->end + strspn(pattern->end, separators);
    return *symbol != '#' && (is_joined || !is_one_of(*symbol, DIGITS "\r\n")) &&
           (numbers_before > 0) == is_last && rest == line_end(rest);
}

void pattern_mask_symbols(const char *text, char *masked)
{
    enum { MAX_TRIALS = 300, MAX_PLACE = 40 };
    struct pattern best, pattern;
    unsigned most = 0, trials = 0;
    for (const char *line = text; *line; line = line_end(line) + (*line_end(line) != '\0')) {
        const char *const end = line + MAX(strcspn(line, "\r\n"), 1);
        for (const char *at = line; at < end && at - line < MAX_PLACE && trials < MAX_TRIALS;
             at++) {
            if (!make_pattern(&pattern, line, at))
                continue;
            trials++;
            const unsigned rows = apply(&pattern, text, NULL);
            /* One row is no pattern, but " : 45", or uniq's "45 ,", has no other sense. */
            const bool is_plain =
                !is_one_of(*at, "\r\n") && (pattern.has_mark || (at + 1 == end && at[-1] == ' '));
            if (rows > most && (rows > 1 || is_plain)) {
                most = rows;
                best = pattern;
            }
        }
    }
    if (most > 0)
        apply(&best, text, masked);
}
