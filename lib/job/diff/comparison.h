/*
 * The work of --diff: holding an archive's members against the files in a directory.
 *
 * A member is compared in two steps, since in a pipe its catalog entry comes long after its
 * content. First the content is compared with the file's, as it is decoded. Once it is known
 * whether the member has an entry, it is judged. Nothing is printed before the end, because of
 * several members with one name only the last counts.
 *
 * A file that cannot be read is reported as a failure, and the comparison goes on.
 */
#ifndef JOB_DIFF_COMPARISON_H
#define JOB_DIFF_COMPARISON_H

#include "archive/read/reading.h"
#include "job/job.h"
#include "job/select/selection.h"

struct comparison_request {
    const char *directory;
    uint64_t stripped; /* how many components to drop from the start of each name */
    const struct exclusions *exclusions;
    bool xattrs;
    bool finds_extras; /* names in a stored directory that the archive lacks */
    bool one_file_system;
};

struct comparison;

/* `archive` is the status of the archive's file, which is never extra. Returns NULL if it fails. */
struct comparison *comparison_begin(struct comparison_request request, struct selection *selection,
                                    const struct stat *archive, const struct job *job,
                                    struct error *error);

/*
 * The sink for a selected member's content. If reading that succeeds, call comparison_end_content.
 */
struct sink comparison_content(struct comparison *comparison, const struct member *member);
bool comparison_end_content(struct comparison *comparison, struct error *error);

/* Takes each selected member that is sound, in order, with its entry if it has one. */
bool comparison_judge(struct comparison *comparison, const struct member *member,
                      struct error *error);

/*
 * Prints the differences. Extra names are looked for only if `is_complete`: after damage, it is not
 * known what the archive holds.
 */
bool comparison_report(struct comparison *comparison, bool is_complete, struct error *error);

/* The comparison may be NULL. */
void comparison_free(struct comparison *comparison);

#endif
