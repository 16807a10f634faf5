/* Unpacking an input that must hold only streams, and perhaps zeros after the last. */
#ifndef STREAM_READER_H
#define STREAM_READER_H

#include "io/workers.h"
#include "stream/excerpt.h"

/*
 * Reads as far as the end of the excerpt, and skips what it can before the start. No byte of a
 * piece goes to the sink before its checksum has matched. `*packed_size` is where reading ended.
 */
bool stream_read(struct source *source, struct workers *workers, struct excerpt *excerpt,
                 uint64_t *packed_size, struct error *error);

/*
 * Finds the length of the first stream in a seekable source, and verifies no checksum. The length
 * is 0 if the source ends too soon, with nothing wrong up to there.
 */
bool stream_measure(struct source *source, struct workers *workers, uint64_t *length,
                    struct error *error);

#endif
