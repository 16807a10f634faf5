/*
 * Between dense elements and their planes. Plane k holds byte k of each element. Nothing past the
 * end of a buffer is touched.
 */
#ifndef NUMERIC_KERNELS_PLANES_H
#define NUMERIC_KERNELS_PLANES_H

#include <stddef.h>
#include <stdint.h>

/* What is done to each element on its way into the planes, and undone on its way back. */
enum mapping { MAP_NOTHING, MAP_ROTATE, MAP_ZIGZAG };

void planes_split(uint8_t *const *planes, const uint8_t *elements, size_t count, unsigned size,
                  enum mapping mapping);

/* A sole plane may be joined in place. No other buffers may overlap, here or in splitting. */
void planes_join(uint8_t *elements, const uint8_t *const *planes, size_t count, unsigned size,
                 enum mapping mapping);

#endif
