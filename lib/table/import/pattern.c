#include "table/import/pattern.h"

#include <ctype.h>

#include "base/utf8.h"
#include "huffman/symbol.h"
#include "table/import/field.h"
#include "table/import/weight.h"

/* The text is terminated, so a character that is cut short ends at the NUL. */
static const char *past_symbol(const char *symbol, bool allows_wide)
{
    const size_t size = allows_wide ? utf8_read(symbol, UTF8_MAX_SIZE, &(uint32_t){0}) : 1;
    return symbol + MAX(size, 1);
}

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
            text = past_symbol(*symbol, pattern->allows_wide);
            from = pattern->after_symbol;
        } else if (past_number(next) > next) {
            const char *const number = past_blanks(text);
            if (past_number(number) == number || (from == pattern->after_symbol && number == text))
                return NULL;
            text = past_number(number);
            from = past_number(next);
        } else {
            const char *const wanted = from == pattern->after_symbol ? from : next;
            const size_t size = (size_t)(next + 1 - wanted);
            text = from == pattern->after_symbol ? text : past_blanks(text);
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
    return end && (blanks_size(past_symbol(symbol, pattern->allows_wide)) ==
                       blanks_size(pattern->after_symbol) ||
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
        if (end) {
            rows++;
            at = end;
        }
        if (end && past_symbol(symbol, pattern->allows_wide) == symbol + 1) {
            if (seen[(uint8_t)*symbol])
                return 0;
            seen[(uint8_t)*symbol] = true;
            if (masked)
                masked[symbol - text] = SYMBOL_MASK;
        }
        const size_t glue = pattern->glue_size;
        while (*at && *at != '\r' && *at != '\n' && !(glue > 0 && !strncmp(at, pattern->end, glue)))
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
static bool make_pattern(struct pattern *pattern, const char *line, const char *symbol,
                         bool allows_wide)
{
    const char *const after = past_symbol(symbol, allows_wide);
    char separators[] = " \t,;" JOINER_BYTES "?"; /* the last is for the symbol's quotes */
    const bool is_quoted = symbol > line && is_one_of(*after, "'\"`") && symbol[-1] == *after;
    separators[sizeof separators - 2] = (char)(is_quoted ? *after : '\0');

    unsigned numbers_before = 0; /* nothing else but separators may come before the symbol */
    for (const char *at = line; (at += strspn(at, separators)) < symbol; numbers_before++)
        if (past_number(at) == at || (at = past_number(at)) >= symbol)
            return false;
    const size_t gap = strspn(after, separators);
    const char *const number = after + gap;
    const bool is_last = !*number || is_one_of(*number, "\r\n");
    if (is_last ? numbers_before == 0 : gap == 0 || past_number(number) == number)
        return false;
    *pattern = (struct pattern){.start = line,
                                .symbol = symbol,
                                .after_symbol = after,
                                .end = is_last ? after : past_number(number),
                                .has_mark = !is_last && past_blanks(after) < number,
                                .allows_wide = allows_wide};
    const bool is_joined = !is_last && strcspn(after, ":=>") < gap;
    pattern->glue_size = is_joined ? glue_size_of(pattern) : 0;
    if (isalpha((uint8_t)*symbol) || (pattern->glue_size > 0 && numbers_before == 0))
        return true;

    /* Any other byte may as well be padding or a separator, so it needs a line with one number. */
    const char *const rest = pattern->end + strspn(pattern->end, separators);
    return *symbol != '#' && (is_joined || !is_one_of(*symbol, DIGITS "\r\n")) &&
           (numbers_before > 0) == is_last && rest == line_end(rest);
}

unsigned pattern_find(struct pattern *best, const char *text, bool allows_wide)
{
    enum { MAX_TRIALS = 300, MAX_PLACE = 40 };
    struct pattern pattern;
    unsigned most = 0, trials = 0;
    for (const char *line = text; *line; line = line_end(line) + (*line_end(line) != '\0')) {
        const char *const end = line + MAX(strcspn(line, "\r\n"), 1);
        for (const char *at = line; at < end && at - line < MAX_PLACE && trials < MAX_TRIALS;
             at++) {
            if (!make_pattern(&pattern, line, at, allows_wide))
                continue;
            trials++;
            const unsigned rows = apply(&pattern, text, NULL);
            /* One row is no pattern, but " : 45", or uniq's "45 ,", has no other sense. */
            const bool is_plain =
                !is_one_of(*at, "\r\n") && (pattern.has_mark || (at + 1 == end && at[-1] == ' '));
            if (rows > most && (rows > 1 || is_plain)) {
                most = rows;
                *best = pattern;
            }
        }
    }
    return most;
}

void pattern_mask(const struct pattern *pattern, char *text)
{
    apply(pattern, text, text);
}
