/* Members into files: whole or not at all, and never outside the target directory. */
#ifndef JOB_UNPACK_EXTRACTION_H
#define JOB_UNPACK_EXTRACTION_H

#include "job/unpack/target.h"
#include "job/unpack/unpacking.h"

/* After success, call extraction_end. */
bool extraction_begin(struct extraction *extraction, const struct unpack_request *request,
                      struct archive_reader *reader, const struct source *archive,
                      const struct job *job, struct error *error);

/* What is private stays so unless the archive was read to its end. */
void extraction_end(struct extraction *extraction, bool is_complete);

/*
 * Reads the content of the member whose name was just read. A member that cannot be given its place
 * is reported and passed over. False if the archive is damaged or writing fails.
 */
bool extract_member(struct extraction *extraction, const struct member *member,
                    struct error *error);

/* From now on, existing files are not replaced, unless a catalog comes to vouch for the members. */
void extraction_doubt(struct extraction *extraction);

#endif
