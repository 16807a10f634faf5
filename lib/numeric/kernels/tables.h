/*
 * Looking bytes up in tables, and packing the indexes into fields of 1 to 4 bits. These kernels
 * work in whole vectors, so each buffer needs ARENA_SLACK after it, unless a comment says
 * otherwise.
 */
#ifndef NUMERIC_KERNELS_TABLES_H
#define NUMERIC_KERNELS_TABLES_H

#include <stddef.h>
#include <stdint.h>

/* Each of `count` fields is an index into `values`. Gives the value for each. */
void table_unpack(uint8_t *to, size_t count, const uint8_t *fields, unsigned bits,
                  const uint8_t *values);

/*
 * Subtracts `first` from each byte, and packs the difference, which must fit in a field. The bits
 * after the last field become 0.
 */
void table_pack(uint8_t *fields, uint8_t *bytes, size_t count, unsigned bits, uint8_t first);

/* Replaces each byte by its entry in the table. Touches nothing past either buffer. */
void table_translate(uint8_t *to, const uint8_t *from, size_t count, const uint8_t table[256]);

#endif
