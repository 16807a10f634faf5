/* Choosing how to code one column, by trying each way on a sample. Costs are for one element. */
#ifndef NUMERIC_CHOOSE_COLUMN_H
#define NUMERIC_CHOOSE_COLUMN_H

#include "numeric/choose/prediction.h"

/* More would seldom repay their own bytes in one piece, and would be slow to find. */
enum { DICTIONARY_MAX_ENTRIES = 4096 };

/* All zeros is the plan for plain planes. */
struct column_plan {
    struct lags lags;
    /* Of the elements; or of their integers, quotients or, once a dictionary is built, indexes. */
    struct prediction prediction;
    struct prediction second; /* of the remainders, or of the dictionary's entries */
    uint32_t cost;            /* at a guess, by the best way */

    unsigned
        distance; /* unless 0, all the rest is about the differences from that earlier column */

    bool has_decimals;
    unsigned power;

    uint64_t factor, bias; /* as in struct divisor. A factor of 0 means no multiples */

    /* Only building a dictionary shows whether it is better. If not, the rest of the plan holds. */
    bool has_dictionary;
    uint32_t cost_to_beat;
};

/* Whether most elements are floats with few decimal places, and how many places those are. */
bool column_has_decimals(const uint8_t *bytes, struct column column, unsigned *power);

struct column_plan column_choose(const uint8_t *bytes, struct column column, struct lags lags,
                                 unsigned distance, struct arena arena);

/* Plans a dictionary for a column of text. False if too few of its elements repeat, as in prose. */
bool column_choose_words(struct column_plan *plan, const uint8_t *bytes, struct column column,
                         struct arena arena);

#endif
