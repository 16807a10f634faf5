/* What to leave out: names that match shell patterns, as in GNU tar, and marked directories. */
#ifndef JOB_SELECT_EXCLUSIONS_H
#define JOB_SELECT_EXCLUSIONS_H

#include "base/error.h"
#include "base/hash_table.h"
#include "files/markers.h"

/* Starts as all zeros. */
struct exclusions {
    struct hash_table literals; /* the patterns with no wildcard; a list may have thousands */
    size_t most_slashes;        /* in any one literal */
    struct buffer patterns;     /* the other patterns, each terminated */
    struct markers markers;     /* the functions here do not look for these; a walk does */
};

bool exclusions_add(struct exclusions *exclusions, const char *pattern, struct error *error);

/* Adds each line of a list. */
bool exclusions_read(struct exclusions *exclusions, const char *path, struct error *error);

void exclusions_free(struct exclusions *exclusions);

/*
 * Whether a pattern matches the name or a directory on its way, or a tail of those that starts
 * after a slash. One that starts with "./" is not tried on tails. `exclusions` may be NULL.
 */
bool exclusions_match(const struct exclusions *exclusions, const char *name);

/*
 * The same for a path as it was typed, whose first `above` bytes are the directories above an
 * operand. A pattern without a slash does not count against those: with --exclude=build, the user
 * who names ~/build/project still wants it stored.
 */
bool exclusions_match_path(const struct exclusions *exclusions, const char *path, size_t above);

static inline bool has_wildcards(const char *pattern)
{
    return strpbrk(pattern, "*?[\\");
}

/* Whether the pattern matches the name or a directory on its way. Wildcards match slashes. */
bool pattern_covers(const char *pattern, const char *name);

#endif
