/* Numeric pieces that are written by random choices, without the product's writer. */
#ifndef PROPERTY_FORGERY_H
#define PROPERTY_FORGERY_H

#include "support/memory.h"

/* Makes up an array whose records have that width: noise, walks, decimals, multiples and more. */
void make_array(struct buffer *data, size_t size, unsigned width);

void add_number(struct buffer *buffer, uint64_t value, unsigned size);

/* Replaces the stream by one of a single piece, of version 1, 2 or 3. */
void forge_piece(struct buffer *stream, const struct buffer *data, unsigned width,
                 unsigned version);

/* Gives a stream of a single piece the trailer that it should have, over its last bytes. */
void seal(struct buffer *stream);

#endif
