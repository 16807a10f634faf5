/* Writing at the end of a file so that its blocks of zeros become holes. */
#ifndef FILES_SPARSE_H
#define FILES_SPARSE_H

#include "io/output.h"

/* For an empty regular file, set the output and leave the rest zero. Otherwise use sparse_start. */
struct sparse_writer {
    struct output *output;
    uint64_t size;  /* of the file so far */
    uint64_t zeros; /* how many of those bytes, at the end, have been passed over */
};

/*
 * Sets the writer's output only if that can have holes: it must be a regular file that is being
 * written at its end, and not by appending, which ignores a seek.
 */
bool sparse_start(struct sparse_writer *writer, struct output *output, struct error *error);

struct sink sparse_sink(struct sparse_writer *writer);

/*
 * Flushes the output, gives the file its full size, and moves to its end. Until then the file lacks
 * any zeros that came last. Writing may go on afterwards.
 */
bool sparse_finish(struct sparse_writer *writer, struct error *error);

#endif
