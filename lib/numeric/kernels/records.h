/*
 * Between records and their columns. A record is `column_count` elements of `size` bytes, and
 * column k holds element k of each record, densely. Nothing past the end of a buffer is touched.
 */
#ifndef NUMERIC_KERNELS_RECORDS_H
#define NUMERIC_KERNELS_RECORDS_H

#include <stddef.h>
#include <stdint.h>

void columns_split(uint8_t *const *columns, const uint8_t *records, size_t record_count,
                   unsigned column_count, unsigned size);

void columns_join(uint8_t *records, const uint8_t *const *columns, size_t record_count,
                  unsigned column_count, unsigned size);

#endif
