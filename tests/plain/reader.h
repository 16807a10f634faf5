/* A plain reader of whole archives in a given dialect, written from huff-archive(5). */
#ifndef PLAIN_READER_H
#define PLAIN_READER_H

#include "format/dialect.h"
#include "support/memory.h"

/*
 * Returns whether the archive is sound. The transcript gets, as far as they can be read, each
 * member's name, a NUL, its content, and its size as a uint64_t.
 */
bool plain_transcribe(const uint8_t *archive, size_t size, const struct dialect *dialect,
                      struct buffer *transcript);

#endif
