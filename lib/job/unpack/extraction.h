/* Members into files: whole or not at all, and never outside the target directory. */
#ifndef JOB_UNPACK_EXTRACTION_H
#define JOB_UNPACK_EXTRACTION_H

#include "job/job.h"
#include "job/select/selection.h"
#include "job/unpack/request.h"
#include "job/unpack/trust.h"

struct extraction;

/*
 * Opens the target directory, and makes it if need be. The arguments must outlive the extraction.
 * Returns NULL if it fails.
 */
struct extraction *extraction_begin(const struct unpack_request *request,
                                    struct selection *selection, struct archive_reader *reader,
                                    struct trust *trust, const struct job *job,
                                    struct error *error);

/* Gives directories their final modes and times, and frees the extraction, which may be NULL. */
void extraction_end(struct extraction *extraction);

/*
 * Reads the reader's current member. One that cannot be put in its place is reported and passed
 * over. False if the archive is damaged or writing fails.
 */
bool extract_member(struct extraction *extraction, const struct member *member,
                    struct error *error);

#endif
