#include "job/select/exclusions.h"

#include <fnmatch.h>
#include <stdlib.h>

#include "base/path.h"
#include "job/select/list_file.h"

bool exclusions_add(struct exclusions *exclusions, const char *pattern, struct error *error)
{
    const size_t size = path_trimmed_size(pattern);
    if (size == 0)
        return true;
    if (!has_wildcards(pattern) && path_undotted(pattern) == pattern) {
        size_t slashes = 0;
        for (size_t i = 0; i < size; i++)
            slashes += pattern[i] == '/';
        exclusions->most_slashes = MAX(exclusions->most_slashes, slashes);
        return hash_table_put(&exclusions->literals, pattern, size, 0) || fail_memory(error);
    }
    return (buffer_append(&exclusions->patterns, pattern, size) &&
            buffer_append(&exclusions->patterns, "", 1)) ||
           fail_memory(error);
}

/* A blank or a CR at the end may or may not be meant, so the line counts with it and without. */
static bool add_line(void *exclusions, const struct list_line *line, struct error *error)
{
    for (char *text = line->text; text; text = list_line_trim(line, text))
        if (!exclusions_add(exclusions, text, error))
            return false;
    return true;
}

bool exclusions_read(struct exclusions *exclusions, const char *path, struct error *error)
{
    return list_file_read(path, false, NULL, add_line, exclusions, error);
}

void exclusions_free(struct exclusions *exclusions)
{
    hash_table_free(&exclusions->literals);
    free(exclusions->patterns.bytes);
    free(exclusions->markers.names.bytes);
    *exclusions = (struct exclusions){0};
}

bool pattern_covers(const char *pattern, const char *name)
{
    char below[PATH_SIZE];
    return fnmatch(pattern, name, 0) == 0 ||
           (strchr(name, '/') && path_put(below, 0, pattern) &&
            path_put(below, strlen(pattern), "/*") && fnmatch(below, name, 0) == 0);
}

/*
 * A path from one of its components on. A match counts only if it ends past the directories that
 * are exempt: the leading dots for any pattern, and all above the operand for a pattern without a
 * slash.
 */
struct tail {
    const char *text;
    size_t dots;   /* how much of the text is the "./" and "../" that start the path */
    size_t above;  /* how much of it lies above the operand; at least as much as the dots */
    bool is_whole; /* nothing but "./" comes before it */
};

static bool match_literals(const struct exclusions *exclusions, struct tail tail)
{
    for (size_t size = 0, slashes = 0; slashes <= exclusions->most_slashes; size++, slashes++) {
        size += strcspn(tail.text + size, "/");
        if (size > (slashes > 0 ? tail.dots : tail.above) &&
            hash_table_find(&exclusions->literals, tail.text, size))
            return true;
        if (!tail.text[size])
            break;
    }
    return false;
}

/* `exempt` is how much of the tail the match must end past. */
static bool match_pattern(const char *pattern, struct tail tail, size_t exempt)
{
    const char *const undotted = path_undotted(pattern);
    if (undotted != pattern && !tail.is_whole)
        return false;
    /* The dots that lead to a path's first directory are no name, so ".*" must not match them. */
    const bool skips_directories = undotted[0] == '*' && undotted[1] == '/';
    if (path_starts_with_dots(tail.text) != path_starts_with_dots(undotted) && !skips_directories)
        return false;
    if (!pattern_covers(undotted, tail.text))
        return false;
    /* Since wildcards match slashes, a pattern for an exempt directory would match all below it. */
    char start[PATH_SIZE];
    *stpncpy(start, tail.text, exempt) = '\0';
    start[path_trimmed_size(start)] = '\0';
    return !*start || !pattern_covers(undotted, start);
}

static size_t leading_dots_size(const char *path)
{
    size_t size = 0;
    while (path_starts_with_dots(path + size)) {
        size += strspn(path + size, ".");
        size += strspn(path + size, "/");
    }
    return size;
}

bool exclusions_match_path(const struct exclusions *exclusions, const char *path, size_t above)
{
    char trimmed[PATH_SIZE];
    if (!exclusions || (exclusions->literals.count == 0 && exclusions->patterns.size == 0) ||
        !path_put(trimmed, 0, path))
        return false;
    const size_t size = path_trimmed_size(trimmed);
    trimmed[size] = '\0';
    const size_t first = (size_t)(path_undotted(trimmed) - trimmed);
    const size_t dots = leading_dots_size(trimmed);
    above = MIN(MAX(above, dots), size);
    const struct buffer *const patterns = &exclusions->patterns;
    for (size_t at = 0; at < size; at += strcspn(trimmed + at, "/") + 1) {
        const struct tail tail = {trimmed + at, dots - MIN(at, dots), above - MIN(at, above),
                                  at == first};
        if (match_literals(exclusions, tail))
            return true;
        for (size_t i = 0; i < patterns->size; i += strlen(patterns->bytes + i) + 1) {
            const char *const pattern = patterns->bytes + i;
            const size_t exempt = strchr(pattern, '/') ? dots : above;
            /* A leading star has tried every later tail already. */
            const bool is_due = *pattern != '*' || at <= exempt + 1;
            if (is_due && match_pattern(pattern, tail, exempt - MIN(at, exempt)))
                return true;
        }
    }
    return false;
}

bool exclusions_match(const struct exclusions *exclusions, const char *name)
{
    return exclusions_match_path(exclusions, path_undotted(name), 0);
}
