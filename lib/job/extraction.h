/* Members into files: whole or not at all, and never outside the target directory. */
#ifndef JOB_EXTRACTION_H
#define JOB_EXTRACTION_H

#include "archive/reader.h"
#include "files/target.h"
#include "io/output.h"
#include "job/name_set.h"

struct extraction {
    struct archive_reader *reader;
    const struct stat *archive;
    notify_fn *notify;
    bool keep; /* existing files */
    struct tree target;
    struct name_set names;
    char path[NAME_MAX_SIZE + 1]; /* of the current member, below the target */
    struct output file;
};

/* After success, call extraction_end. */
bool extraction_begin(struct extraction *extraction, struct archive_reader *reader,
                      const struct stat *archive, notify_fn *notify, const char *directory,
                      bool keep, struct error *error);
void extraction_end(struct extraction *extraction);

/*
 * Reads the content of the member whose name was just read. A member that cannot be given its place
 * is reported and passed over. False if the archive is damaged or writing fails.
 */
bool extract_member(struct extraction *extraction, const struct member *member,
                    struct error *error);

#endif
