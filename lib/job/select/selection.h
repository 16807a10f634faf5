/*
 * Which members were asked for. A request selects the member of that name, and all in a directory
 * of that name. If there is none, the request is read as a name that a listing has escaped, and
 * failing that as a pattern.
 */
#ifndef JOB_SELECT_SELECTION_H
#define JOB_SELECT_SELECTION_H

#include "job/select/exclusions.h"

struct selection {
    struct request *requests; /* none means every member */
    size_t count;
    struct hash_table literal, unescaped; /* from a name to its request's index */
    size_t unsure;                        /* how many requests could be read in several ways */
};

/* The names must outlive the selection. Whether it succeeds or not, call selection_free. */
bool selection_init(struct selection *selection, const char *const *names, size_t count,
                    struct error *error);
void selection_free(struct selection *selection);

/* While the selection is unsure, it must be shown the names in the archive before it takes any. */
void selection_preview(struct selection *selection, const char *name);

bool selection_takes(struct selection *selection, const char *name);

/* Whether every request selected something. Each that did not is reported as a failure. */
bool selection_confirm(const struct selection *selection, notify_fn *notify);

#endif
