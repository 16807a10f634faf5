/* The work of huff-unpack: opening the archive and all else that a pass over it needs. */
#ifndef JOB_UNPACK_UNPACKING_H
#define JOB_UNPACK_UNPACKING_H

#include "job/job.h"
#include "job/unpack/request.h"

bool unpack_archive(const struct unpack_request *request, const struct job *job,
                    struct error *error);

#endif
