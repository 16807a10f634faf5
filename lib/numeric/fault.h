/* What is wrong with a numeric piece, and at which of its bytes. */
#ifndef NUMERIC_FAULT_H
#define NUMERIC_FAULT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct numeric_fault {
    size_t at;
    char text[128];
};

void fault_set(struct numeric_fault *fault, size_t at, const char *field, uint64_t found,
               uint64_t least, uint64_t most);

/* Whether a field is within its range. If not, this fills in the fault. */
static inline bool fault_check(struct numeric_fault *fault, size_t at, const char *field,
                               uint64_t found, uint64_t least, uint64_t most)
{
    if (found >= least && found <= most)
        return true;
    fault_set(fault, at, field, found, least, most);
    return false;
}

#endif
