/* The directory that members are extracted into. */
#ifndef FILES_TARGET_H
#define FILES_TARGET_H

#include "base/error.h"
#include "files/tree.h"

/* Makes the directory and its parents if need be. After success, call tree_close. */
bool target_open(struct tree *target, const char *path, bool *is_new, struct error *error);

/* Sets the error to why tree_enter has just failed on the way to `path`. */
void target_explain(const struct tree *target, const char *path, struct error *error);

#endif
