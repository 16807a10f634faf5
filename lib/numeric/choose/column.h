/* Choosing how to code one column, by trying each way on a sample. Costs are for one element. */
#ifndef NUMERIC_CHOOSE_COLUMN_H
#define NUMERIC_CHOOSE_COLUMN_H

#include "numeric/choose/estimate.h"

/* How far back an element's neighbours are: the one before it, and the one above it or 0. */
struct lags {
    size_t step, row;
};

/* A column of one of the first three kinds. */
struct prediction {
    enum column_kind kind;
    unsigned lag_count;
    size_t lags[MAX_LAGS];
    uint32_t cost;
    unsigned busy_planes; /* how many cost more than a little */
};

/* All zeros is the plan for plain planes. */
struct column_plan {
    struct lags lags;
    struct prediction prediction; /* of the elements or, with decimals, of their integers */
    bool has_decimals;
    unsigned power;
    bool has_dictionary;   /* only making it shows whether it is better */
    uint32_t cost_to_beat; /* for the dictionary */
    uint32_t cost;         /* at a guess, by the best way */
};

struct prediction prediction_choose(const uint8_t *bytes, struct column column, struct lags lags);

/* Whether most elements are floats with few decimal places, and how many those are. */
bool column_has_decimals(const uint8_t *bytes, struct column column, unsigned *power);

struct column_plan column_choose(const uint8_t *bytes, struct column column, struct lags lags);

#endif
