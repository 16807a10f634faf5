/* The part of extraction that writes a member's file: at once, or if it is small, by the queue. */
#ifndef JOB_UNPACK_FILE_WRITER_H
#define JOB_UNPACK_FILE_WRITER_H

#include "job/unpack/target.h"

/*
 * Notes the file's signature if it gets its name. False if the archive is damaged or writing fails.
 */
bool file_write(struct extraction *extraction, const struct member *member,
                const struct place *place, struct error *error);

/* Takes in what the queue has done, which makes room in it, or with `all`, empties it. */
bool files_collect(struct extraction *extraction, bool all, struct error *error);

#endif
