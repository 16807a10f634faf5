/*
 * Applying the exclusions to a path that the user gave, as an operand or in a list. In each call,
 * `given` is that path, and `path` is the same with any directory of -C before it.
 */
#ifndef JOB_SELECT_SCREENING_H
#define JOB_SELECT_SCREENING_H

#include "job/select/exclusions.h"

/* Set the first two fields and leave the rest zero. */
struct screening {
    const struct exclusions *exclusions; /* or NULL */
    notify_fn *notify;

    bool warned_of_lost, warned_of_spared;
    struct hash_table markings; /* from the path of a directory to its enum marking */
};

/*
 * Each warns, once a run, of an outcome that the user may not have meant. An operand is lost if a
 * pattern with a slash leaves it out by matching a directory above it. A file is spared if a
 * pattern without a slash matches only above its operand, and so does not count.
 */
void screening_warn_if_lost(struct screening *screening, const char *path, const char *given);
void screening_warn_if_spared(struct screening *screening, const char *path, const char *given);

/*
 * Finds whether a marker leaves out a listed path: a marker in any directory that the path names,
 * since a list from find has every file of a marked directory. False, with errno set, if it fails.
 */
bool screening_check_markers(struct screening *screening, const char *path, const char *given,
                             bool *is_left_out);

void screening_free(struct screening *screening);

#endif
