/*
 * Included ahead of the AVX-512 kernels, this lets their source run unchanged with only AVX2. SIMDe
 * stands in for nearly all of the instructions, and the loops below for the rest.
 */
#include "base/compiler.h"

#undef TARGET_AVX512
#define TARGET_AVX512 TARGET_AVX2
#define __builtin_cpu_supports(feature) 1

/* Each instruction is now a loop, and inlining them all would take the compiler a minute. */
#undef ALWAYS_INLINE
#define ALWAYS_INLINE inline

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/clmul.h>
#include <simde/x86/gfni.h>

#if SIMDE_VERSION < HEDLEY_VERSION_ENCODE(0, 8, 2)
#error This SIMDe is too old.
#endif

/* A vector's elements, to go through one by one. */
union elements {
    __m512i vector;
    __m128i quarter;
    uint8_t u8[64];
    uint16_t u16[32];
    uint32_t u32[16];
    uint64_t u64[8];
};

#define _mm512_alignr_epi64 emulate_alignr_epi64
static inline __m512i emulate_alignr_epi64(__m512i high, __m512i low, unsigned count)
{
    const union elements both[] = {{low}, {high}};
    union elements out;
    for (unsigned i = 0, from = count % 8; i < 8; i++, from++)
        out.u64[i] = both[from / 8].u64[from % 8];
    return out.vector;
}

#define _mm512_shrdv_epi16 emulate_shrdv_epi16
static inline __m512i emulate_shrdv_epi16(__m512i low, __m512i high, __m512i counts)
{
    const union elements l = {low}, h = {high}, c = {counts};
    union elements out;
    for (unsigned i = 0; i < 32; i++)
        out.u16[i] = (uint16_t)(((uint32_t)h.u16[i] << 16 | l.u16[i]) >> c.u16[i] % 16);
    return out.vector;
}

#define _mm512_cmpgt_epu64_mask emulate_cmpgt_epu64_mask
static inline __mmask8 emulate_cmpgt_epu64_mask(__m512i left, __m512i right)
{
    const union elements l = {left}, r = {right};
    unsigned mask = 0;
    for (unsigned i = 0; i < 8; i++)
        mask |= (unsigned)(l.u64[i] > r.u64[i]) << i;
    return (__mmask8)mask;
}

#define _mm512_cmpneq_epi8_mask emulate_cmpneq_epi8_mask
static inline __mmask64 emulate_cmpneq_epi8_mask(__m512i left, __m512i right)
{
    const union elements l = {left}, r = {right};
    uint64_t mask = 0;
    for (unsigned i = 0; i < 64; i++)
        mask |= (uint64_t)(l.u8[i] != r.u8[i]) << i;
    return mask;
}

#define _mm512_testn_epi8_mask emulate_testn_epi8_mask
static inline __mmask64 emulate_testn_epi8_mask(__m512i left, __m512i right)
{
    const union elements l = {left}, r = {right};
    uint64_t mask = 0;
    for (unsigned i = 0; i < 64; i++)
        mask |= (uint64_t)((l.u8[i] & r.u8[i]) == 0) << i;
    return mask;
}

#define _mm512_mask_compress_epi8 emulate_mask_compress_epi8
static inline __m512i emulate_mask_compress_epi8(__m512i rest, __mmask64 mask, __m512i bytes)
{
    const union elements in = {bytes};
    union elements out = {rest};
    for (unsigned i = 0, kept = 0; i < 64; i++) {
        if (mask >> i & 1)
            out.u8[kept++] = in.u8[i];
    }
    return out.vector;
}

#define _mm512_mask_expand_epi8 emulate_mask_expand_epi8
static inline __m512i emulate_mask_expand_epi8(__m512i rest, __mmask64 mask, __m512i bytes)
{
    const union elements in = {bytes};
    union elements out = {rest};
    for (unsigned i = 0, taken = 0; i < 64; i++) {
        if (mask >> i & 1)
            out.u8[i] = in.u8[taken++];
    }
    return out.vector;
}

#define _mm512_maskz_loadu_epi8 emulate_maskz_loadu_epi8
static inline __m512i emulate_maskz_loadu_epi8(__mmask64 mask, const uint8_t *from)
{
    union elements out;
    for (unsigned i = 0; i < 64; i++)
        out.u8[i] = mask >> i & 1 ? from[i] : 0;
    return out.vector;
}

#define _mm512_mask_storeu_epi8 emulate_mask_storeu_epi8
static inline void emulate_mask_storeu_epi8(uint8_t *to, __mmask64 mask, __m512i bytes)
{
    const union elements in = {bytes};
    for (unsigned i = 0; i < 64; i++) {
        if (mask >> i & 1)
            to[i] = in.u8[i];
    }
}

#define _mm512_reduce_add_epi64 emulate_reduce_add_epi64
static inline long long emulate_reduce_add_epi64(__m512i words)
{
    const union elements in = {words};
    uint64_t sum = 0;
    for (unsigned i = 0; i < 8; i++)
        sum += in.u64[i];
    return (long long)sum;
}

#define _mm512_cvtepi32_epi8 emulate_cvtepi32_epi8
static inline __m128i emulate_cvtepi32_epi8(__m512i words)
{
    const union elements in = {words};
    union elements out;
    for (unsigned i = 0; i < 16; i++)
        out.u8[i] = (uint8_t)in.u32[i];
    return out.quarter;
}

#define _mm512_cvtepu8_epi32 emulate_cvtepu8_epi32
static inline __m512i emulate_cvtepu8_epi32(__m128i bytes)
{
    const union elements in = {.quarter = bytes};
    union elements out;
    for (unsigned i = 0; i < 16; i++)
        out.u32[i] = in.u8[i];
    return out.vector;
}
