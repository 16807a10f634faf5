/*
 * Counts are whole numbers, but a typed table may give fractions. Those are all multiplied by one
 * factor, exactly if 64 bits allow it. The table remembers how, so that it can be added to another.
 */
#ifndef TABLE_SCALE_H
#define TABLE_SCALE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "huffman/symbol.h"

struct scale {
    uint64_t factor; /* what the weights were multiplied by; 0 if they had to be rounded */
    double unit;     /* the weight that a count of 1 stands for */
};

#define UNSCALED ((struct scale){1, 1})

/*
 * Multiplies exact counts, and their scale's factor, so that 1/`denominator` is a whole count too.
 * If that cannot be done in 64 bits, returns false and changes nothing. It passes over the counts
 * only if the factor must grow, which it can do at most 63 times.
 */
bool scale_refine(struct scale *scale, uint64_t *counts, size_t size, uint64_t denominator);

/*
 * Makes counts in the proportion of the weights, to 15 digits; or to as few as 11, where there are
 * millions. Only a weight of 0 becomes 0.
 */
struct scale scale_round(uint64_t *counts, const double *weights, size_t size);

#endif
