/* Which members were asked for. A name selects that member, and all in a directory of that name. */
#ifndef JOB_SELECTION_H
#define JOB_SELECTION_H

#include "base/error.h"

struct selection {
    struct wish *wishes; /* sorted; none means every member */
    size_t count;
};

/* The names must outlive the selection. After success, call selection_free. */
bool selection_init(struct selection *selection, const char *const *names, size_t count,
                    struct error *error);
void selection_free(struct selection *selection);

bool selection_takes(struct selection *selection, const char *name);

/* Whether every name selected something. Each that did not is reported as a failure. */
bool selection_confirm(const struct selection *selection, notify_fn *notify);

#endif
