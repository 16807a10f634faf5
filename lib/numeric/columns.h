/* Between a piece's plain bytes and all of its columns, each as dense elements. */
#ifndef NUMERIC_COLUMNS_H
#define NUMERIC_COLUMNS_H

#include "numeric/arena.h"
#include "numeric/format.h"

/* In each call, `size` is that of the plain data. The head and the tail are left alone. */

/* Takes a buffer for each column. */
void columns_take(uint8_t **columns, struct layout layout, size_t size, struct arena *arena);

void columns_from_plain(uint8_t *const *columns, const uint8_t *plain, struct layout layout,
                        size_t size);

/* This may change the columns. A sole column may already lie where it belongs in `plain`. */
void columns_to_plain(uint8_t *plain, uint8_t *const *columns, struct layout layout, size_t size);

#endif
