/*
 * Counts that can be judged only beside the others. 1.234 is a fraction if another count is 0.5,
 * but beside 987 it may be over a thousand. 13 beside 45% may lack its sign.
 */
#ifndef TABLE_IMPORT_COMPANY_H
#define TABLE_IMPORT_COMPANY_H

#include "io/lines.h"
#include "table/import/weight.h"

/* The first count of some kind. Its line is 0 if there is none. */
struct suspect {
    uint64_t line;
    char text[48];
};

/* Starts as all zeros. Each pair is for a decimal point, and for a decimal comma. */
struct company {
    uint64_t count, marked, percents;
    bool shows_decimals[2];
    struct suspect thousands[2], comma, unsigned_percent;
};

void company_add(struct company *company, const struct weight *weight, const char *text,
                 uint64_t line);

/* After the last count, refuses one that is still unclear. */
bool company_check(const struct company *company, const struct lines *lines, struct error *error);

#endif
