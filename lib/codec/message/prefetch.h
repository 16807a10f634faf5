/* Readying the cache for many lookups in a large alphabet. */
#ifndef CODEC_MESSAGE_PREFETCH_H
#define CODEC_MESSAGE_PREFETCH_H

#include "huffman/alphabet.h"

/* About as many names as the cache can hold the answers for. */
enum { PREFETCH_MAX_COUNT = 256 };

/*
 * A lookup of a rare word waits for memory three times in turn: for its slot, for its entry, and
 * for the caller's value by symbol. This asks for those of many padded names at once. It changes
 * nothing but the speed.
 */
void prefetch_names(const struct alphabet *alphabet, const uint64_t *values,
                    const struct symbol_name *names, size_t count);

#endif
