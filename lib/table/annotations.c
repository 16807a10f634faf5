#include "table/annotations.h"

#include "base/decimal.h"

#define SEEN "#huff-seen"
#define FOUND "#huff-found"
#define LISTED "#huff-listed"
#define ENTRY "#huff-entry"

static void write_numbers(struct output *output, const char *word, const uint64_t *numbers,
                          size_t count, char ending)
{
    char *to =
        stpcpy(output_reserve(output, strlen(word) + count * (1 + DECIMAL_MAX_SIZE) + 1), word);
    for (size_t i = 0; i < count; i++) {
        *to++ = ' ';
        to = decimal_write(to, numbers[i]);
    }
    *to++ = ending;
    output_commit(output, to);
}

static void write_entry(struct output *output, const struct annotations *annotations)
{
    char *to = stpcpy(output_reserve(output, sizeof ENTRY + 4 + ATTRIBUTES_TEXT_SIZE), ENTRY " ");
    *to++ = (char)annotations->type;
    *to++ = ' ';
    output_commit(output, attributes_write(to, &annotations->attributes, ' '));
    if (annotations->type == ENTRY_SYMLINK) {
        output_text(output, " ");
        output_escaped(output, annotations->target);
    }
    output_text(output, "\n");
}

void annotations_write(struct output *output, const struct annotations *annotations)
{
    if (annotations->type != ENTRY_NONE)
        write_entry(output, annotations);
    const struct snapshot *const seen = &annotations->seen;
    if (annotations->is_seen)
        write_numbers(output, SEEN,
                      (uint64_t[]){seen->size, seen->identity, seen->stamp, seen->fingerprint}, 4,
                      '\n');
    if (annotations->root_size > 0)
        write_numbers(output, FOUND,
                      (uint64_t[]){annotations->root_size, annotations->root_identity}, 2, '\n');
    if (annotations->list_line > 0) {
        write_numbers(output, LISTED, &annotations->list_line, 1, ' ');
        output_escaped(output, annotations->list);
        output_text(output, "\n");
    }
}

static bool starts_with(const char *text, const char *word)
{
    return strncmp(text, word, strlen(word)) == 0 && text[strlen(word)] == ' ';
}

bool is_annotation(const char *text)
{
    return starts_with(text, SEEN) || starts_with(text, FOUND) || starts_with(text, LISTED) ||
           starts_with(text, ENTRY);
}

/* Reads those that follow the line's word, and returns the rest of it, or NULL. */
static char *read_numbers(char *text, uint64_t *const *numbers, size_t count)
{
    text = strchr(text, ' ');
    for (size_t i = 0; text && i < count; i++)
        text = *text == ' ' ? (char *)decimal_read(text + 1, numbers[i]) : NULL;
    return text;
}

static bool parse_path(char path[PATH_SIZE], char *text)
{
    return text && *text == ' ' && unescape(text + 1) == UNESCAPED && path_put(path, 0, text + 1);
}

static bool parse_entry(struct annotations *annotations, char *text)
{
    if (!text[0] || !strchr("dfl", text[0]) || text[1] != ' ')
        return false;
    annotations->type = (enum entry_type)text[0];
    char *const rest = (char *)attributes_read(text + 2, &annotations->attributes, ' ');
    if (annotations->type != ENTRY_SYMLINK)
        return rest;
    return parse_path(annotations->target, rest) && *annotations->target &&
           strlen(annotations->target) <= NAME_MAX_SIZE;
}

bool annotations_parse(struct annotations *annotations, char *text)
{
    if (starts_with(text, ENTRY))
        return parse_entry(annotations, text + sizeof ENTRY);
    struct snapshot *const seen = &annotations->seen;
    if (starts_with(text, FOUND))
        return read_numbers(
            text, (uint64_t *[]){&annotations->root_size, &annotations->root_identity}, 2);
    if (starts_with(text, SEEN)) {
        annotations->is_seen = true;
        return read_numbers(
            text, (uint64_t *[]){&seen->size, &seen->identity, &seen->stamp, &seen->fingerprint},
            4);
    }
    return parse_path(annotations->list,
                      read_numbers(text, (uint64_t *[]){&annotations->list_line}, 1));
}
