/* Finding a factor that most of a column's differences share, such as the tick of a clock. */
#ifndef NUMERIC_CHOOSE_FACTOR_H
#define NUMERIC_CHOOSE_FACTOR_H

#include "numeric/choose/sample.h"
#include "numeric/kernels/multiples.h"

/* The factor is 0 if there seems to be none. */
struct divisor factor_find(const struct column_sample *sample);

#endif
