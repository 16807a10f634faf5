/*
 * Which members were asked for. A request selects the member of that name, and all in a directory
 * of that name. If there is none, the request is read as a name that a listing has escaped, and
 * failing that as a pattern. A leading slash is dropped, as it was when the archive was created.
 */
#ifndef JOB_SELECT_SELECTION_H
#define JOB_SELECT_SELECTION_H

#include "job/select/exclusions.h"

struct selection {
    bool takes_all;                       /* there was neither a name nor a list */
    struct buffer requests, texts;        /* the requests point into the texts, by offset */
    struct hash_table literal, unescaped; /* from a name to its request's index */
    struct buffer patterns;               /* the indexes of the requests that may be patterns */
    size_t operand_count; /* how many of the requests, the first ones, are not from a list */
    size_t unsure;        /* how many requests could be read in several ways */
};

/* Whether it succeeds or not, call selection_free. */
bool selection_init(struct selection *selection, const char *const *names, size_t count,
                    struct error *error);

/* Adds the names in a list. From now on only what is named is selected, even if that is nothing. */
bool selection_read(struct selection *selection, const char *list, bool has_nuls,
                    struct error *error);

void selection_free(struct selection *selection);

/* While the selection is unsure, it must be shown the names in the archive before it takes any. */
void selection_preview(struct selection *selection, const char *name);

bool selection_takes(struct selection *selection, const char *name);

/* Whether every request selected something. Each that did not is reported as a failure. */
bool selection_confirm(const struct selection *selection, notify_fn *notify);

#endif
