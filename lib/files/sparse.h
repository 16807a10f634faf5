/* Writing a new file so that its blocks of zeros become holes. */
#ifndef FILES_SPARSE_H
#define FILES_SPARSE_H

#include "io/output.h"

/* Set the output, which must be a regular file with nothing in it, and leave the rest zero. */
struct sparse_writer {
    struct output *output;
    uint64_t size;  /* so far */
    uint64_t zeros; /* how many of those bytes, at the end, have been passed over */
};

struct sink sparse_sink(struct sparse_writer *writer);

/* Gives the file its full size, and flushes the output. */
bool sparse_finish(struct sparse_writer *writer, struct error *error);

#endif
