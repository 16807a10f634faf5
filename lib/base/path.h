/* Paths as text. Nothing here touches the file system. */
#ifndef BASE_PATH_H
#define BASE_PATH_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* More than any system opens, so that the system is the one to refuse a path. */
enum { PATH_SIZE = 8192 };

/* Whether the path stands for standard input or output. */
static inline bool path_is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* What a message calls an input. */
static inline const char *path_title(const char *path)
{
    return path_is_standard(path) ? "standard input" : path;
}

/* For a file that is really called "-", a path that does not mean standard input. */
static inline const char *path_literal(const char *path)
{
    return path_is_standard(path) ? "./-" : path;
}

static inline bool path_ends_in_slash(const char *path)
{
    return *path && path[strlen(path) - 1] == '/';
}

/* Whether the first component is "." or "..". */
static inline bool path_starts_with_dots(const char *path)
{
    const size_t dots = strspn(path, ".");
    return (dots == 1 || dots == 2) && (!path[dots] || path[dots] == '/');
}

/* The descriptor that a name such as /dev/fd/3 or /dev/stdin stands for, or -1. */
int path_descriptor(const char *path);

/* The path's size without any slashes at its end. */
size_t path_trimmed_size(const char *path);

/* The directory that holds the path's last component. False, with errno set, if it does not fit. */
bool path_parent(char parent[PATH_SIZE], const char *path);

/* The path without any "./" at its start. */
const char *path_undotted(const char *path);

/* What follows the last slash. */
const char *path_last(const char *path);

/*
 * How much of the path lies above its last component, slashes at the end aside. All of it does if
 * that component is "." or "..", and so no name.
 */
size_t path_size_above_last(const char *path);

/* Puts `text` in place of everything from `at` on. False, with errno set, if it does not fit. */
bool path_put(char path[PATH_SIZE], size_t at, const char *text);

/* What follows the first `count` components and their slashes, which may be nothing. */
const char *path_stripped(const char *path, uint64_t count);

/*
 * Copies a path so that it cannot lead above the directory where it starts. Empty and "."
 * components are dropped. So are leading slashes and everything up to the last "..", and the result
 * is true if there were any of those. `to` must have as much room as `path`.
 */
bool path_confine(char *to, const char *path);

#endif
