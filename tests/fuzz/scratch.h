/*
 * A scratch directory with a target deep inside it, and files outside that which must not change.
 */
#ifndef FUZZ_SCRATCH_H
#define FUZZ_SCRATCH_H

#include <stdint.h>

enum { SCRATCH_DEPTH = 6 };

struct scratch {
    char root[256];
    char target[512]; /* SCRATCH_DEPTH below the root */
};

/* Makes the scratch directory in the current one if need be, and puts the target back as it was. */
const struct scratch *scratch_reset(void);

/* A hash of the status of everything outside the target. */
uint64_t scratch_survey(void);

#endif
