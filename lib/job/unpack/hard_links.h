/*
 * The part of extraction that does what a catalog says: directories, links, and what comes late.
 * Each function works on the current path, and reports what it cannot do to it.
 */
#ifndef JOB_UNPACK_HARD_LINKS_H
#define JOB_UNPACK_HARD_LINKS_H

#include "job/unpack/target.h"

bool restore_directory(struct extraction *extraction, const struct entry *entry,
                       struct error *error);
void restore_symlink(struct extraction *extraction, const struct entry *entry);

/* Turns the member's own file into a link, if its target or another link to that was extracted. */
bool restore_hard_link(struct extraction *extraction, const struct member *member,
                       struct error *error);

/* Gives the file of a late member its attributes or, with no entry, the mode that it was denied. */
void restore_late_file(struct extraction *extraction, const struct member *member);

/* Takes the file of a late member away, and puts back the one that it replaced. */
void withdraw_late_file(struct extraction *extraction, const struct member *member);

#endif
