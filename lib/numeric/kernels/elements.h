/* Arithmetic on dense elements, and moving them. Nothing past the end of a buffer is touched. */
#ifndef NUMERIC_KERNELS_ELEMENTS_H
#define NUMERIC_KERNELS_ELEMENTS_H

#include "numeric/format.h"

/* Gives a - b. It works from the end, so `to` may be `a`, even if `b` starts a little earlier. */
void elements_subtract(uint8_t *to, const uint8_t *a, const uint8_t *b, size_t count,
                       unsigned size);

/* Adds `b`, which must not overlap them, to the elements. */
void elements_add(uint8_t *elements, const uint8_t *b, size_t count, unsigned size);

/* Replaces each element by itself less the one `lag` before it, if any. `to` may be `from`. */
void elements_differ(uint8_t *to, const uint8_t *from, size_t count, unsigned size, size_t lag);

/* The greatest of some elements of 1 or 2 bytes. 0 if there are none. */
uint32_t elements_greatest(const uint8_t *elements, size_t count, unsigned size);

/* Gives the entry at each index. */
void elements_look_up(uint8_t *to, const uint8_t *entries, unsigned size, const uint8_t *indexes,
                      unsigned index_size, size_t count);

/* Reverses the bytes of each element. `to` may be `from`. */
void elements_swap(uint8_t *to, const uint8_t *from, size_t count, unsigned size);

/* Copies one column to another of the same size and count. They may be in the very same place. */
void elements_copy(uint8_t *to, struct column target, const uint8_t *from, struct column source);

/* As memcpy, which on Zen 3 is several times slower for some pairs of large, unaligned buffers. */
void bytes_copy(uint8_t *to, const uint8_t *from, size_t size);

#endif
