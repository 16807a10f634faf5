/* What GCC and Clang offer beyond C11, with plain fallbacks for every other compiler. */
#ifndef BASE_COMPILER_H
#define BASE_COMPILER_H

#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Each evaluates an argument twice. */
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#if defined(__GNUC__)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define PREFETCH(address) __builtin_prefetch(address)
#define FORGET_MEMORY() __asm__ volatile("" ::: "memory")
#else
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define PRINTF_LIKE(string, first)
#define RARELY(condition) (condition)
#define PREFETCH(address) ((void)0)
#define FORGET_MEMORY() ((void)0)
#endif

/* For a loop whose count is a small constant, at least once its function has been inlined. */
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed"
#define UNROLLED _Pragma("clang loop unroll(full)")
#elif defined(__GNUC__)
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define UNROLLED
#endif

/* For a long loop whose body is so short that the counting would show. */
#if defined(__GNUC__)
#define UNROLLED_BY_4 _Pragma("GCC unroll 4")
#else
#define UNROLLED_BY_4
#endif

/*
 * Makes the compiler compute the variable here, and go on from that value. Otherwise it may turn a
 * chain of steps into independent ones, which need more registers than a kernel can spare.
 */
#if defined(__GNUC__)
#define SETTLE(variable) __asm__("" : "+r"(variable))
#else
#define SETTLE(variable) ((void)0)
#endif

/* Kernels for newer processors are compiled function by function, and chosen at run time. */
#if defined(__GNUC__) && defined(__x86_64__) && !defined(HUFF_PORTABLE)
#define HAVE_X86_KERNELS 1
#define TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#define TARGET_AVX512                                                                              \
    __attribute__((                                                                                \
        target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni,"                     \
               "pclmul,vpclmulqdq,bmi,bmi2,lzcnt,popcnt")))
#else
#define HAVE_X86_KERNELS 0
#endif

/* Kernels that are written once, in numeric/kernels/vector.h's terms, for AVX2 and for NEON. */
#if HAVE_X86_KERNELS
#define HAVE_VECTORS 1
#define TARGET_VECTORS TARGET_AVX2
#elif defined(__GNUC__) && defined(__AARCH64EL__) && defined(__ARM_NEON) && !defined(HUFF_PORTABLE)
#define HAVE_VECTORS 1
#define TARGET_VECTORS
#else
#define HAVE_VECTORS 0
#endif

static ALWAYS_INLINE unsigned count_ones(uint64_t word)
{
#if defined(__GNUC__)
    return (unsigned)__builtin_popcountll(word);
#else
    unsigned count = 0;
    for (; word > 0; word &= word - 1)
        count++;
    return count;
#endif
}

/* The word must not be 0, here and in trailing_zeros. */
static ALWAYS_INLINE unsigned leading_zeros(uint64_t word)
{
#if defined(__GNUC__)
    return (unsigned)__builtin_clzll(word);
#else
    unsigned count = 0;
    for (; word >> 63 == 0; word <<= 1)
        count++;
    return count;
#endif
}

static ALWAYS_INLINE unsigned trailing_zeros(uint64_t word)
{
#if defined(__GNUC__)
    return (unsigned)__builtin_ctzll(word);
#else
    return 63 - leading_zeros(word & -word);
#endif
}

/* The bits that a number needs, which are none for 0. */
static ALWAYS_INLINE unsigned bit_length(uint64_t word)
{
    return 64 - leading_zeros(word | 1) - (word == 0);
}

#endif
