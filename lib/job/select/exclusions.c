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

/* The dots that lead to a path's first directory are no name, so ".*" must not match them. */
static bool starts_with_dots(const char *path)
{
    const size_t dots = strspn(path, ".");
    return (dots == 1 || dots == 2) && (!path[dots] || path[dots] == '/');
}

static bool match_tail(const struct exclusions *exclusions, const char *tail, bool is_whole,
                       bool is_first_name)
{
    for (size_t size = 0, slashes = 0; slashes <= exclusions->most_slashes; size++, slashes++) {
        size += strcspn(tail + size, "/");
        if (hash_table_find(&exclusions->literals, tail, size))
            return true;
        if (!tail[size])
            break;
    }
    for (size_t at = 0; at < exclusions->patterns.size;
         at += strlen(exclusions->patterns.bytes + at) + 1) {
        const char *const pattern = exclusions->patterns.bytes + at;
        const char *const undotted = path_undotted(pattern);
        /* A leading star has tried every later tail already. */
        const bool is_due = undotted != pattern ? is_whole : *pattern != '*' || is_first_name;
        if (is_due && starts_with_dots(tail) == starts_with_dots(undotted) &&
            pattern_covers(undotted, tail))
            return true;
    }
    return false;
}

bool exclusions_match(const struct exclusions *exclusions, const char *name)
{
    char trimmed[PATH_SIZE];
    if (!exclusions || (exclusions->literals.count == 0 && exclusions->patterns.size == 0) ||
        !path_put(trimmed, 0, path_undotted(name)))
        return false;
    trimmed[path_trimmed_size(trimmed)] = '\0';
    bool had_name = false;
    for (const char *tail = trimmed; *tail; tail += strcspn(tail, "/"), tail += *tail == '/') {
        if (match_tail(exclusions, tail, tail == trimmed, !had_name))
            return true;
        had_name = had_name || !starts_with_dots(tail);
    }
    return false;
}
