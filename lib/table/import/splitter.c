#include "table/import/splitter.h"

#include "table/import/name.h"
#include "table/import/weight.h"

bool word_is_numeric(const char *word)
{
    word += *word == '+' || *word == '-' || *word == '.';
    if (!is_digit(*word))
        return false;
    while (is_digit(*word))
        word++;
    if (*word && !is_blank(*word))
        word += strspn(word, DIGITS ".,;/%eE+-");
    return !*word || is_blank(*word);
}

const char *last_mark(const char *text)
{
    for (const char *at = text + strlen(text); at - text > 1;) {
        const size_t size = joiner_size(--at);
        const bool is_hyphen = *at == '-' && at[1] == ' ' && !is_blank(at[-1]);
        if (size > 0 && !is_hyphen && word_is_numeric(past_blanks(at + size)))
            return at;
    }
    return NULL;
}

static char *before_blanks(const char *start, char *end)
{
    while (end > start && is_blank(end[-1]))
        end--;
    return end;
}

static char *before_word(const char *start, char *end)
{
    while (end > start && !is_blank(end[-1]))
        end--;
    return end;
}

/* Takes a string in quotes, if one starts the row and is a whole field. */
static bool take_string(const struct splitter *splitter, char **row, struct field *field)
{
    const size_t opener = string_opener_size(*row);
    if (opener == 0)
        return false;
    char *const text = *row + opener;
    char *const end = text + (string_end(text - 1) - text);
    if (*end != text[-1] || (end[1] && past_joiner(end + 1) == end + 1))
        return false;
    if (!splitter->takes_quotes && *text != '#' && text + strcspn(text, " \t") >= end)
        return false;
    const enum escapes escapes = string_escapes(*row);
    *row = past_joiner(end + 1);
    *field = field_cut(text, end + 1, *row);
    *end = '\0';
    field->quoted = true;
    field->escapes = escapes;
    return true;
}

struct field splitter_take(const struct splitter *splitter, char **row, const struct field *before)
{
    struct field field;
    return take_string(splitter, row, &field) ? field : field_take_loosely(row, before);
}

/* Drops what may follow a row's last number: a comment, and a comma or semicolon. */
static void trim_after_number(char *text)
{
    char *end = strchr(text, '#');
    while (end &&
           !(end - text > 3 && is_blank(end[-1]) && is_digit(before_blanks(text + 1, end)[-1]) &&
             word_is_numeric(before_word(text, before_blanks(text, end))) && is_blank(end[1])))
        end = strchr(end + 1, '#');
    end = before_blanks(text, end ? end : text + strlen(text));
    if (end - text > 1 && (end[-1] == ',' || end[-1] == ';') && is_digit(end[-2]))
        end--;
    *end = '\0';
}

/* Takes a field before the name. A mark after it must not be the start of that name. */
static struct field take_leading(char **row)
{
    char *const text = *row;
    char *const end = text + strcspn(text, " \t:=");
    *row = past_blanks(end);
    char *const after_mark = *row + joiner_size(*row);
    if (*row == end || (after_mark > *row && *past_blanks(after_mark) &&
                        (is_blank(*after_mark) || is_blank(after_mark[-1]))))
        *row = past_blanks(after_mark);
    return field_cut(text, end, *row);
}

/* Where the fields after a name start, if only blanks set them off. */
static char *first_value(const struct splitter *splitter, char *text)
{
    char *const second = past_blanks(text + strcspn(text, " \t"));
    for (char *word = second; splitter->has_labels && *word;
         word = past_blanks(word + strcspn(word, " \t")))
        if (word_is_numeric(word))
            return word;
    char *word = text + strlen(text);
    for (size_t i = 0; i < splitter->after && word > second; i++)
        word = before_word(second, before_blanks(second, word));
    return word;
}

static struct field take_name(const struct splitter *splitter, char **row)
{
    char *const text = *row;
    struct field field;
    if (take_string(splitter, row, &field))
        return field;
    *row = first_value(splitter, text);
    char *end = before_blanks(text, *row);
    const bool needs_mark = splitter->has_marks || !word_is_numeric(*row);
    const char *const mark = splitter->after > 0 && needs_mark ? last_mark(text) : NULL;
    char *const last_word = before_word(text, end);
    if (mark) {
        end = before_blanks(text, text + (mark - text));
        *row = past_blanks(text + (mark - text) + joiner_size(mark));
    } else if (**row && last_word > text && last_word + joiner_size(last_word) >= end) {
        end = before_blanks(text, last_word);
    }
    return field_cut(text, end, *row);
}

static size_t split_spaced(const struct splitter *splitter, char *text, struct field *fields)
{
    const bool has_tab = strchr(text, '\t');
    text = past_blanks(text);
    if (splitter->after > 0)
        trim_after_number(text);
    size_t count = 0;
    while (count < splitter->before && *text)
        fields[count++] = take_leading(&text);
    struct field *const name = &fields[count++];
    *name = take_name(splitter, &text);
    if (has_tab && !name->quoted)
        name->escapes = TABLE_ESCAPES;
    for (; *text; count++)
        fields[count] = field_take_loosely(&text, &fields[count - 1]);
    return count;
}

static size_t split_cells(const struct splitter *splitter, char *text, struct field *fields)
{
    if (!splitter->keeps_quotes)
        return splitter->keeps_blanks ? fields_split_exactly(text, splitter->delimiter, fields)
                                      : fields_split(text, splitter->delimiter, fields);
    size_t count = 0;
    for (char *end = strchr(text, splitter->delimiter); end;
         end = strchr(text, splitter->delimiter)) {
        fields[count++] = field_cut(text, end, end + 1);
        text = end + 1;
    }
    fields[count++] = (struct field){.text = text};
    return count;
}

static size_t split_delimited(const struct splitter *splitter, char *text, struct field *fields)
{
    const char delimiter = splitter->delimiter;
    if (delimiter == '\t' && !strchr(text, '\t'))
        return split_spaced(splitter, text, fields);
    char *const end = before_blanks(text, text + strlen(text));
    if (splitter->after > 0 && end > text && is_digit(end[-1]))
        *end = '\0';
    const size_t found = split_cells(splitter, text, fields);
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        struct field field = fields[i];
        field.escapes = delimiter == '\t' ? TABLE_ESCAPES : NO_ESCAPES;
        const size_t opener = splitter->takes_quotes ? string_opener_size(field.text) : 0;
        const char *const closing = opener > 0 ? string_end(field.text + opener - 1) : "";
        if (*closing && !closing[1]) {
            take_string(splitter, &(char *){field.text}, &field);
            field.separator = fields[i].separator;
        }
        if (*field.text || !splitter->skips_empty)
            fields[count++] = field;
    }
    return count;
}

/*
 * A count, one space and the rest of the line. A line of any other form will fail as a bad count.
 */
static size_t split_padded(const struct splitter *splitter, char *text, struct field *fields)
{
    text = past_blanks(text);
    char *const end = text + strcspn(text, " ");
    char *symbol = end + (*end != '\0');
    if (splitter->aligned_width > 0)
        while (symbol[0] == ' ' && symbol[1])
            symbol++;
    fields[0] = field_cut(text, end, end);
    fields[1] = (struct field){.text = symbol};
    return 2;
}

size_t splitter_split(const struct splitter *splitter, char *text, struct field *fields)
{
    switch (splitter->style) {
    case ROWS_DELIMITED:
        return split_delimited(splitter, text, fields);
    case ROWS_SPACED:
        return split_spaced(splitter, text, fields);
    case ROWS_PADDED:
        return split_padded(splitter, text, fields);
    case ROWS_IN_RUNS: {
        size_t count = 0;
        for (text = past_blanks(text); *text; count++)
            fields[count] = splitter_take(splitter, &text, count > 0 ? &fields[count - 1] : NULL);
        return count;
    }
    default:
        return fields_split(
            text, *past_blanks(text) == '|' && strchr(past_blanks(text) + 1, '|') ? '|' : '\0',
            fields);
    }
}
