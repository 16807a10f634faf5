/* Choosing among the three simple kinds of column: plain, rotated and differences. */
#ifndef NUMERIC_CHOOSE_PREDICTION_H
#define NUMERIC_CHOOSE_PREDICTION_H

#include "numeric/choose/sample.h"

/* What each transform must gain. It takes time both ways, and less may be the sample's chance. */
enum { STEP_TOLL = BIT / 16 };

struct prediction {
    uint8_t kind;        /* an enum column_kind */
    uint8_t busy_planes; /* how many planes cost more than half a bit */
    uint16_t lag_count, lags[MAX_LAGS];
    uint32_t cost; /* for each element */
};

struct prediction prediction_choose(const struct column_sample *sample, struct arena arena);

/* What the sample's first array would cost after a zigzag. */
uint32_t prediction_zigzag_cost(const struct column_sample *sample, struct arena arena);

static inline bool prediction_has_lag(struct prediction prediction, size_t lag)
{
    for (unsigned i = 0; i < prediction.lag_count; i++)
        if (prediction.lags[i] == lag)
            return true;
    return false;
}

#endif
