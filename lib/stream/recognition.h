/* Telling data that is ours, even if it is damaged, from data that never was. */
#ifndef STREAM_RECOGNITION_H
#define STREAM_RECOGNITION_H

#include "stream/piece.h"

/*
 * Data is ours if it starts with a sound header or a numeric piece's magic. If its start is damaged
 * it is still ours, provided that the first piece's trailer lies within `limit` bytes. A pipe must
 * be able to remember that many. For data that starts soundly, this waits for no more of a pipe
 * than the header. False if reading fails.
 */
bool stream_recognise(struct source *source, uint64_t limit, bool *is_ours, struct error *error);

/* Fails for data that is not ours, and names its format if that is known. */
bool stream_require(struct source *source, struct error *error);

#endif
