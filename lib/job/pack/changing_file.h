/* Packing a file that may have changed since it was counted, and may still be changing. */
#ifndef JOB_PACK_CHANGING_FILE_H
#define JOB_PACK_CHANGING_FILE_H

#include "files/snapshot.h"
#include "job/pack/new_archive.h"

/*
 * Like new_archive_write, for a member whose code was made when the file was as `seen` describes.
 * Warns of any change but growth. Afterwards the source's status is that of the bytes that were
 * written, and `*changed` says whether they differ from the bytes that were counted.
 */
enum file_outcome changing_file_write(struct new_archive *archive,
                                      const struct member_input *member,
                                      const struct snapshot *seen, bool *changed,
                                      struct error *error);

#endif
