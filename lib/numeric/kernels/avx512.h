/*
 * The kernels of forks.h, tables.h, planes.h and sums.h once more, for AVX-512 with VBMI2. Each
 * promises the same as the function that it is named for, unless a comment says otherwise.
 */
#ifndef NUMERIC_KERNELS_AVX512_H
#define NUMERIC_KERNELS_AVX512_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/compiler.h"

enum { AVX512_SIZE = 64 }; /* the bytes in a vector */

#if HAVE_X86_KERNELS
size_t bitmap_ones_avx512(const uint8_t *bitmap, size_t count);
void fork_merge_avx512(uint8_t *to, size_t count, const uint8_t *bitmap, const uint8_t *left,
                       const uint8_t *right, bool left_repeats);
size_t fork_split_avx512(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound,
                         uint8_t *right, bool keeps_left);

void table_unpack_avx512(uint8_t *to, size_t count, const uint8_t *fields, unsigned bits,
                         const uint8_t *values);
void table_pack_avx512(uint8_t *fields, const uint8_t *bytes, size_t count, unsigned bits,
                       uint8_t first);
void table_translate_avx512(uint8_t *to, const uint8_t *from, size_t count,
                            const uint8_t table[256]);

/* These need AVX512_SIZE elements or more. planes.c explains the masks that stand for a mapping. */
void planes_split_avx512(uint8_t *const *planes, const uint8_t *elements, size_t count,
                         unsigned size, uint64_t masks);
void planes_join_avx512(uint8_t *elements, const uint8_t *const *planes, size_t count,
                        unsigned size, uint64_t masks);

/* Takes a length, and a lag of up to AVX512_SIZE, in bytes. Returns how many bytes it has done. */
size_t sums_along_avx512(uint8_t *bytes, size_t length, size_t distance, unsigned size);
#endif

#endif
