/* The directory that members are extracted into, entered so that no symlink leads out of it. */
#ifndef FILES_TARGET_H
#define FILES_TARGET_H

#include "base/error.h"
#include "base/path.h"

struct target {
    int root;
    int current; /* the directory entered last: most members share it with the one before */
    char current_path[PATH_SIZE];
};

/* Makes the directory and its parents if need be. After success, call target_close. */
bool target_open(struct target *target, const char *path, struct error *error);
void target_close(struct target *target);

/*
 * Makes and opens the directory named by the first `size` bytes of a confined path. Returns a
 * descriptor that lasts until the next call, or -1.
 */
int target_enter(struct target *target, const char *path, size_t size, struct error *error);

#endif
