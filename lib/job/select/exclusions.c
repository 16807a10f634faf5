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

/*
 * There is no telling whether a blank at the end is meant, so the line counts with it and without.
 */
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
    exclusions->patterns = (struct buffer){0};
}

bool pattern_covers(const char *pattern, const char *name)
{
    char below[PATH_SIZE];
    return fnmatch(pattern, name, 0) == 0 ||
           (strchr(name, '/') && path_put(below, 0, pattern) &&
            path_put(below, strlen(pattern), "/*") && fnmatch(below, name, 0) == 0);
}

/* A path from one of its components on. */
struct tail {
    const char *text;
    size_t above;  /* how much of it lies above the stored name */
    bool is_whole; /* nothing but "./" comes before it */
};

static bool match_literals(const struct exclusions *exclusions, struct tail tail)
{
    for (size_t size = 0, slashes = 0; slashes <= exclusions->most_slashes; size++, slashes++) {
        size += strcspn(tail.text + size, "/");
        if (size > tail.above && hash_table_find(&exclusions->literals, tail.text, size))
            return true;
        if (!tail.text[size])
            break;
    }
    return false;
}

static bool match_pattern(const char *pattern, struct tail tail)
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
    /* Since wildcards match slashes, a pattern for a directory above would match all below it. */
    char above[PATH_SIZE];
    *stpncpy(above, tail.text, tail.above) = '\0';
    above[path_trimmed_size(above)] = '\0';
    return !*above || !pattern_covers(undotted, above);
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
    above = MIN(MAX(above, first), size);
    const struct buffer *const patterns = &exclusions->patterns;
    for (size_t at = 0; at < size; at += strcspn(trimmed + at, "/") + 1) {
        const struct tail tail = {trimmed + at, above - MIN(at, above), at == first};
        if (match_literals(exclusions, tail))
            return true;
        for (size_t i = 0; i < patterns->size; i += strlen(patterns->bytes + i) + 1) {
            /* A leading star has tried every later tail already. */
            const bool is_due = patterns->bytes[i] != '*' || at <= above + 1;
            if (is_due && match_pattern(patterns->bytes + i, tail))
                return true;
        }
    }
    return false;
}

bool exclusions_match(const struct exclusions *exclusions, const char *name)
{
    const char *const undotted = path_undotted(name);
    const char *first = undotted;
    while (path_starts_with_dots(first))
        first += strspn(first, ".") + strspn(first + strspn(first, "."), "/");
    return exclusions_match_path(exclusions, undotted, (size_t)(first - undotted));
}

bool exclusions_spell_out(const struct exclusions *exclusions, const char *path)
{
    const char *const undotted = path_undotted(path);
    return exclusions &&
           match_literals(exclusions, (struct tail){undotted, strcspn(undotted, "/"), true});
}
