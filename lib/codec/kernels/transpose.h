/* A step that two of the AVX-512 kernels share. */
#ifndef CODEC_KERNELS_TRANSPOSE_H
#define CODEC_KERNELS_TRANSPOSE_H

#include "base/compiler.h"

#if HAVE_X86_KERNELS
#include <immintrin.h>

/* Within each 128 bits, transposes eight vectors of eight 16-bit words: three perfect shuffles. */
TARGET_AVX512 static ALWAYS_INLINE void transpose_words(__m512i words[8])
{
    UNROLLED
    for (unsigned pass = 0; pass < 3; pass++) {
        __m512i mixed[8];
        UNROLLED
        for (size_t i = 0; i < 4; i++) {
            mixed[2 * i] = _mm512_unpacklo_epi16(words[i], words[i + 4]);
            mixed[2 * i + 1] = _mm512_unpackhi_epi16(words[i], words[i + 4]);
        }
        UNROLLED
        for (size_t i = 0; i < 8; i++)
            words[i] = mixed[i];
    }
}
#endif

#endif
