/* Dense elements as a quotient times a factor, plus a remainder. Sums and products wrap. */
#ifndef NUMERIC_KERNELS_MULTIPLES_H
#define NUMERIC_KERNELS_MULTIPLES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * The quotient of an element x is (x + bias) / factor - bias / factor, where the sum wraps. With a
 * bias of half the range, signed elements keep their order, and small ones get small quotients.
 */
struct divisor {
    uint64_t factor; /* from 2 up, and no larger than an element */
    uint64_t bias;
};

/* `quotients` may be `elements`. */
void multiples_split(uint8_t *quotients, uint8_t *remainders, const uint8_t *elements, size_t count,
                     unsigned size, struct divisor divisor);

/* Replaces the quotients by the elements. Any factor is valid. */
void multiples_join(uint8_t *quotients, const uint8_t *remainders, size_t count, unsigned size,
                    uint64_t factor);

#endif
