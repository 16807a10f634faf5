#include "os/cpu.h"

#include "os/native.h"

static const struct {
    const char *name;
    unsigned features;
} levels[] = {
    {"portable", 0},
    {"avx2", CPU_CRC32C | CPU_AVX2},
    {"avx512", CPU_CRC32C | CPU_AVX2 | CPU_AVX512},
};

static unsigned allowed;

static unsigned detect(void)
{
#if HAVE_X86_KERNELS
    /* Not every compiler can ask about LZCNT, but it came to every maker's chips before BMI2. */
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512bw") &&
                        __builtin_cpu_supports("avx512vbmi") &&
                        __builtin_cpu_supports("avx512vbmi2");
    return (__builtin_cpu_supports("sse4.2") ? CPU_CRC32C : 0U) | (avx2 ? CPU_AVX2 : 0U) |
           (avx512 ? CPU_AVX512 : 0U);
#else
    return native_has_arm_crc() ? CPU_CRC32C : 0;
#endif
}

bool cpu_allow(const char *level, struct error *error)
{
    const unsigned present = detect();
    if (!level || !*level) {
        allowed = present;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        if (strcmp(level, levels[i].name) != 0)
            continue;
        if (levels[i].features & ~present)
            return fail(error, level, "this processor or build cannot run these kernels");
        allowed = levels[i].features;
        return true;
    }
    return fail(error, level, "no such kernels; there are portable, avx2 and avx512");
}

bool cpu_has(enum cpu_feature feature)
{
    return allowed & feature;
}
