#include "codec/kernels/crc32c.h"

#include <pthread.h>
#include <string.h>

#include "base/cpu.h"
#include "codec/bits/word.h"

#define POLYNOMIAL UINT32_C(0x82f63b78)

/* slices[n][byte] is the effect of that byte when n more bytes follow it. */
static uint32_t slices[8][256];

static uint32_t add_byte(uint32_t state, uint8_t byte)
{
    state ^= byte;
    for (int bit = 0; bit < 8; bit++)
        state = state >> 1 ^ (state & 1 ? POLYNOMIAL : 0);
    return state;
}

static void fill_slices(void)
{
    for (unsigned byte = 0; byte < 256; byte++)
        for (unsigned n = 0; n < 8; n++)
            slices[n][byte] = add_byte(n > 0 ? slices[n - 1][byte] : byte, 0);
}

static uint32_t add_words_portable(uint32_t state, const uint8_t *bytes, size_t words)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_slices);
    for (; words > 0; words--, bytes += 8) {
        const uint64_t word = word_load(bytes) ^ state;
        state = 0;
        UNROLLED
        for (unsigned i = 0; i < 8; i++)
            state ^= slices[7 - i][word >> (8 * i) & 0xff];
    }
    return state;
}

#if HAVE_X86_KERNELS
#include <immintrin.h>

#define TARGET_CRC __attribute__((target("sse4.2")))

TARGET_CRC static ALWAYS_INLINE uint64_t add_word(uint64_t state, uint64_t word)
{
    return _mm_crc32_u64(state, word);
}
#elif defined(__GNUC__) && defined(__aarch64__)
#define TARGET_CRC

/* Assembly, because GCC and Clang disagree on how one function may ask for the intrinsic. */
static ALWAYS_INLINE uint64_t add_word(uint64_t state, uint64_t word)
{
    __asm__(".arch_extension crc\n\tcrc32cx %w0, %w0, %x1" : "+r"(state) : "r"(word));
    return state;
}
#endif

#ifdef TARGET_CRC
enum { CHAINS = 3, CHAIN_WORDS = 256, BLOCK_WORDS = CHAINS * CHAIN_WORDS };

/* skips[n][value] is what that value in byte n of the state becomes over one chain of zeros. */
static uint32_t skips[4][256];

TARGET_CRC static void fill_skips(void)
{
    for (unsigned bit = 0; bit < 32; bit++) {
        uint64_t state = UINT64_C(1) << bit;
        for (size_t i = 0; i < CHAIN_WORDS; i++)
            state = add_word(state, 0);
        uint32_t *const row = skips[bit / 8];
        for (unsigned lower = 0; lower < 1U << bit % 8; lower++)
            row[1U << bit % 8 | lower] = row[lower] ^ (uint32_t)state;
    }
}

static uint64_t skip_chain(uint64_t state)
{
    return skips[0][state & 0xff] ^ skips[1][state >> 8 & 0xff] ^ skips[2][state >> 16 & 0xff] ^
           skips[3][state >> 24 & 0xff];
}

/*
 * The instruction takes three cycles, but a new one can start in each. So three stretches are
 * summed side by side. A CRC is linear, which lets each sum be moved past the next stretch and
 * added.
 */
TARGET_CRC static uint32_t add_words_native(uint32_t first_state, const uint8_t *bytes,
                                            size_t words)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    uint64_t state = first_state;
    if (words >= BLOCK_WORDS)
        pthread_once(&once, fill_skips);
    for (; words >= BLOCK_WORDS; words -= BLOCK_WORDS, bytes += (size_t)8 * BLOCK_WORDS) {
        uint64_t sums[CHAINS] = {state};
        for (size_t i = 0; i < CHAIN_WORDS; i++) {
            UNROLLED
            for (size_t chain = 0; chain < CHAINS; chain++)
                sums[chain] =
                    add_word(sums[chain], word_load(bytes + 8 * (chain * CHAIN_WORDS + i)));
        }
        state = skip_chain(skip_chain(sums[0]) ^ sums[1]) ^ sums[2];
    }
    for (; words > 0; words--, bytes += 8)
        state = add_word(state, word_load(bytes));
    return (uint32_t)state;
}
#else
#define add_words_native add_words_portable
#endif

#if HAVE_X86_KERNELS
enum { FOLD_SIZE = 256 };

/*
 * Carry-less products move 256 bytes forward onto the next 256 without changing the CRC, until only
 * that many are left. The factors are x^2079 and x^2015 modulo the polynomial.
 */
TARGET_AVX512 static uint32_t add_folds(uint32_t state, const uint8_t *bytes, size_t folds)
{
    enum { VECTORS = FOLD_SIZE / sizeof(__m512i), EXCLUSIVE_OR = 0x96 };
    const __m512i factors = _mm512_set4_epi64(0xb9e02b86, 0xdcb17aa4, 0xb9e02b86, 0xdcb17aa4);
    __m512i sums[VECTORS];
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        sums[i] = _mm512_xor_si512(_mm512_loadu_si512(bytes + 64 * i),
                                   _mm512_maskz_set1_epi32(i == 0, (int)state));
    while (--folds > 0) {
        bytes += FOLD_SIZE;
        UNROLLED
        for (size_t i = 0; i < VECTORS; i++)
            sums[i] = _mm512_ternarylogic_epi64(_mm512_clmulepi64_epi128(sums[i], factors, 0x00),
                                                _mm512_clmulepi64_epi128(sums[i], factors, 0x11),
                                                _mm512_loadu_si512(bytes + 64 * i), EXCLUSIVE_OR);
    }
    uint8_t rest[FOLD_SIZE];
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        _mm512_storeu_si512(rest + 64 * i, sums[i]);
    return add_words_native(0, rest, FOLD_SIZE / 8);
}
#endif

static uint32_t add_words(uint32_t state, const uint8_t *bytes, size_t words)
{
    if (cpu_has(CPU_CRC32C))
        return add_words_native(state, bytes, words);
    return add_words_portable(state, bytes, words);
}

uint32_t crc32c(uint32_t crc, const uint8_t *bytes, size_t size)
{
    uint32_t state = ~crc;
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512) && size >= (size_t)2 * FOLD_SIZE) {
        state = add_folds(state, bytes, size / FOLD_SIZE);
        bytes += size - size % FOLD_SIZE;
        size %= FOLD_SIZE;
    }
#endif
    state = add_words(state, bytes, size / 8);
    /* Zeros before the last few bytes change nothing, once the state has been taken into those. */
    const unsigned bits = 8 * (unsigned)(size % 8);
    if (bits == 0)
        return ~state;
    uint8_t last[8] = {0};
    memcpy(last, bytes + size - size % 8, size % 8);
    word_store(last, (word_load(last) ^ state) << (64 - bits));
    return ~(add_words(0, last, 1) ^ (uint32_t)((uint64_t)state >> bits));
}
