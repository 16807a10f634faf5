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
    if (!has_wildcards(pattern) && path_undotted(pattern) == pattern)
        return hash_table_put(&exclusions->literals, pattern, size, 0) || fail_memory(error);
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

static bool match_tail(const struct exclusions *exclusions, const char *tail, bool is_whole)
{
    for (size_t size = 0; exclusions->literals.count > 0; size++) {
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
        if ((is_whole || undotted == pattern) && pattern_covers(undotted, tail))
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
    for (const char *tail = trimmed; *tail; tail += strcspn(tail, "/"), tail += *tail == '/')
        if (match_tail(exclusions, tail, tail == trimmed))
            return true;
    return false;
}
