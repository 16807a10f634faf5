/* Spotting, among any number of members, names that cannot all be extracted. */
#ifndef JOB_PACK_NAME_SET_H
#define JOB_PACK_NAME_SET_H

#include "base/error.h"
#include "base/hash_table.h"
#include "base/path.h"

/* Starts as all zeros. */
struct name_set {
    struct hash_table taken; /* from a name to its offset in the origins plus 1, or to 0 */
    struct buffer origins;   /* the paths that names came from; see name_set.c */
    size_t latest_origin;
};

enum clash_kind { CLASH_NONE, CLASH_SAME_NAME, CLASH_FILE_AND_DIRECTORY };

struct clash {
    enum clash_kind kind;
    char name[PATH_SIZE];         /* the name that both inputs need */
    char earlier_path[PATH_SIZE]; /* empty if it was not remembered */
};

/*
 * Takes a member's name for the input at `path`, or else describes the clash. Names are compared as
 * extraction confines them. False if memory is short or the name is longer than any path.
 */
bool name_set_claim(struct name_set *names, const char *name, const char *path, struct clash *clash,
                    struct error *error);

void name_set_free(struct name_set *names);

#endif
