/*
 * A backup stores a symlink as a link, even one that is an operand. So if a directory is moved, and
 * a link takes its place, a nightly backup shrinks to that link without anybody noticing. That
 * deserves a warning, unless the run stores something of the directory by another way, as `-r *`
 * does for `current -> v2`. Only the end of the run can tell.
 */
#ifndef JOB_SELECT_LINKED_OPERANDS_H
#define JOB_SELECT_LINKED_OPERANDS_H

#include "base/error.h"
#include "base/hash_table.h"
#include "job/select/file_list.h"

/* Starts as all zeros. */
struct linked_operands {
    struct buffer paths;       /* of each operand that is a symlink: as opened, and as given */
    struct hash_table reached; /* the identities of the directories of which something is stored */
};

/*
 * Is told of everything that is stored. What the user gave starts at `given_at` in its path, after
 * any directory of -C. False if memory is short.
 */
bool linked_operands_note(struct linked_operands *links, const struct listed_file *file,
                          size_t given_at);

void linked_operands_warn(const struct linked_operands *links, notify_fn *notify);
void linked_operands_free(struct linked_operands *links);

#endif
