/* Unpacking a stream in memory, as huff -d does. */
#ifndef SUPPORT_STREAMS_H
#define SUPPORT_STREAMS_H

#include "io/workers.h"
#include "support/memory.h"

/*
 * Whether the first `size` bytes are a sound stream. The output gets what the reader lets through.
 */
bool stream_unpack(const struct buffer *stream, size_t size, struct workers *workers,
                   struct buffer *output);

#endif
