/* What the processor can do, and how much of that the kernels are allowed to use. */
#ifndef BASE_CPU_H
#define BASE_CPU_H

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

bool cpu_has(enum cpu_feature feature);

#endif
