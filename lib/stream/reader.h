/* Unpacking an input that must hold only streams, and perhaps zeros after the last. */
#ifndef STREAM_READER_H
#define STREAM_READER_H

#include "io/workers.h"
#include "stream/excerpt.h"

/*
 * Reads as far as the end of the excerpt, and skips what it can before the start. No byte of a
 * piece goes to the sink before its checksum has matched.
 */
bool stream_read(struct source *source, struct workers *workers, struct excerpt *excerpt,
                 uint64_t *packed_size, struct error *error);

#endif
