#include "base/cpu.h"

#include "base/native.h"

static const struct {
    const char *name;
    unsigned features;
} levels[] = {
    {"portable", 0},
    {"avx2", CPU_CRC32C | CPU_VECTORS | CPU_AVX2},
    {"avx512", CPU_CRC32C | CPU_VECTORS | CPU_AVX2 | CPU_AVX512},
};

enum { DECIDED = 1 << 15 };

/* Threads that ask at once all find the same answer, so none need wait for another. */
atomic_uint cpu_allowed;

#if HAVE_X86_KERNELS
#include <cpuid.h>

#define HAS(feature) __builtin_cpu_supports(feature)

/* Not every compiler can ask about this one by name. */
static bool has_lzcnt(void)
{
    unsigned a = 0, b = 0, c = 0, d = 0;
    __cpuid(0x80000001, a, b, c, d);
    return c & bit_LZCNT;
}

/* Each level checks all that its target in compiler.h names or implies. */
static unsigned detect(void)
{
    __builtin_cpu_init(); /* for a caller in a constructor */
    const bool crc = HAS("sse3") && HAS("ssse3") && HAS("sse4.1") && HAS("sse4.2") && HAS("popcnt");
    const bool avx2 = crc && HAS("avx") && HAS("avx2") && HAS("bmi") && HAS("bmi2") && has_lzcnt();
    const bool avx512 = avx2 && HAS("fma") && HAS("avx512f") && HAS("avx512bw") &&
                        HAS("avx512vbmi") && HAS("avx512vbmi2") && HAS("avx512vpopcntdq") &&
                        HAS("gfni") && HAS("pclmul") && HAS("vpclmulqdq");
    return (crc ? CPU_CRC32C : 0U) | (avx2 ? CPU_VECTORS | CPU_AVX2 : 0U) |
           (avx512 ? CPU_AVX512 : 0U);
}
#else
static unsigned detect(void)
{
    return (native_has_arm_crc() ? CPU_CRC32C : 0U) | (HAVE_VECTORS ? CPU_VECTORS : 0U);
}
#endif

bool cpu_allow(const char *level, struct error *error)
{
    if (!level || !*level) {
        cpu_allowed = 0;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        if (strcmp(level, levels[i].name) != 0)
            continue;
        if (levels[i].features & ~detect())
            return fail(error, level, "this processor or build cannot run these kernels");
        cpu_allowed = levels[i].features | DECIDED;
        return true;
    }
    return fail(error, level, "no such kernels; there are portable, avx2 and avx512");
}

unsigned cpu_decide(void)
{
    cpu_allowed = detect() | DECIDED;
    return cpu_allowed;
}
