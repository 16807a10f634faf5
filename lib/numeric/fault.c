#include "numeric/fault.h"

#include <inttypes.h>
#include <stdio.h>

void fault_set(struct numeric_fault *fault, size_t at, const char *field, uint64_t found,
               uint64_t least, uint64_t most)
{
    char range[32] = "";
    if (most > least)
        snprintf(range, sizeof range, " to %" PRIu64, most);
    fault->at = at;
    snprintf(fault->text, sizeof fault->text, "%s: found %" PRIu64 ", expected %" PRIu64 "%s",
             field, found, least, range);
}

bool fault_refuse(struct numeric_fault *fault, size_t at, const char *text)
{
    fault->at = at;
    snprintf(fault->text, sizeof fault->text, "%s", text);
    return false;
}
