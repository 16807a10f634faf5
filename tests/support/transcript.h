/* All that the real reader makes of an archive, in the form that the plain reader gives. */
#ifndef SUPPORT_TRANSCRIPT_H
#define SUPPORT_TRANSCRIPT_H

#include "format/dialect.h"
#include "support/memory.h"

/*
 * `*dialect` may be NULL, to detect it. It is then set if every member had the same one. Returns
 * whether the archive was sound.
 */
bool transcribe(const uint8_t *archive, size_t size, const struct dialect **dialect,
                struct buffer *transcript);

/* Aborts unless both readers agree. A NULL dialect is the one that the real reader detects. */
void hold_against_plain(const uint8_t *archive, size_t size, const struct dialect *dialect);

#endif
