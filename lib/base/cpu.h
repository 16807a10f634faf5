/* What the processor can do, and how much of that the kernels are allowed to use. */
#ifndef BASE_CPU_H
#define BASE_CPU_H

#include <stdatomic.h>

#include "base/error.h"

enum cpu_feature {
    CPU_CRC32C = 1,
    CPU_AVX2 = 2,    /* with BMI2 and LZCNT */
    CPU_AVX512 = 4,  /* with VBMI, VBMI2, VPOPCNTDQ, GFNI and VPCLMULQDQ */
    CPU_VECTORS = 8, /* AVX2 or NEON */
};

/*
 * Allows the kernels of one level: "portable", "avx2" or "avx512". NULL or "" allows all that this
 * processor can run. That is also so without any call. Call it while no kernel runs.
 */
bool cpu_allow(const char *level, struct error *error);

/* These two are only for cpu_has, which is inline because kernels ask before a few bytes' work. */
extern atomic_uint cpu_allowed; /* the features, or 0 until they have been decided */
unsigned cpu_decide(void);

static inline bool cpu_has(enum cpu_feature feature)
{
    const unsigned allowed = atomic_load_explicit(&cpu_allowed, memory_order_relaxed);
    return (RARELY(allowed == 0) ? cpu_decide() : allowed) & feature;
}

#endif
