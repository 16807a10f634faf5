/*
 * How to write a numeric piece. Trying everything would be far too slow, so the choices are made
 * from a sample, in integers, alike on any machine.
 */
#ifndef STREAM_NUMERIC_CHOICES_H
#define STREAM_NUMERIC_CHOICES_H

#include "format/numeric.h"

/*
 * Fills in the header, but for the lengths. The methods are forecasts, which the writer checks.
 * A `width` of 0 is to be found. Returns false if the bytes are better coded as they are.
 */
bool numeric_choose(struct numeric_header *header, const uint8_t *bytes, size_t size,
                    unsigned width);

#endif
