#include "codec/kernels/mirror.h"

#include "base/cpu.h"
#include "codec/bits/word.h"

enum { BLOCK_SIZE = 64 };

/* Blocks of a fixed size, which compilers turn into whatever vectors every such machine has. */
static void mirror_blocks(uint8_t *bytes, size_t blocks)
{
    for (; blocks > 0; blocks--, bytes += BLOCK_SIZE)
        for (size_t i = 0; i < BLOCK_SIZE; i += 8)
            word_store(bytes + i, word_mirror(word_load(bytes + i)));
}

#if HAVE_X86_KERNELS
#include <immintrin.h>

/* Looks up the mirror image of each half byte, and swaps the halves. */
TARGET_AVX2 static void mirror_blocks_avx2(uint8_t *bytes, size_t blocks)
{
    const __m256i to_low = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15));
    const __m256i to_high = _mm256_slli_epi16(to_low, 4);
    const __m256i half = _mm256_set1_epi8(15);
    for (; blocks > 0; blocks--, bytes += BLOCK_SIZE) {
        UNROLLED
        for (size_t i = 0; i < BLOCK_SIZE; i += sizeof(__m256i)) {
            void *const at = bytes + i;
            const __m256i both = _mm256_loadu_si256(at);
            const __m256i low = _mm256_and_si256(both, half);
            const __m256i high = _mm256_and_si256(_mm256_srli_epi16(both, 4), half);
            _mm256_storeu_si256(at, _mm256_or_si256(_mm256_shuffle_epi8(to_high, low),
                                                    _mm256_shuffle_epi8(to_low, high)));
        }
    }
}
#endif

void mirror_bytes(uint8_t *bytes, size_t size)
{
    void (*kernel)(uint8_t *, size_t) = mirror_blocks;
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX2))
        kernel = mirror_blocks_avx2;
#endif
    kernel(bytes, size / BLOCK_SIZE);
    for (size_t i = size - size % BLOCK_SIZE; i < size; i++)
        bytes[i] = (uint8_t)word_mirror(bytes[i]);
}
