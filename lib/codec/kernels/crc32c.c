#include "codec/kernels/crc32c.h"

#include <pthread.h>

#include "base/cpu.h"
#include "codec/word.h"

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
#include <nmmintrin.h>

__attribute__((target("sse4.2"))) static uint32_t
add_words_native(uint32_t state, const uint8_t *bytes, size_t words)
{
    uint64_t wide_state = state;
    for (; words > 0; words--, bytes += 8)
        wide_state = _mm_crc32_u64(wide_state, word_load(bytes));
    return (uint32_t)wide_state;
}

#elif defined(__GNUC__) && defined(__aarch64__)

/* Assembly, because GCC and Clang disagree on how one function may ask for the intrinsic. */
static uint32_t add_words_native(uint32_t state, const uint8_t *bytes, size_t words)
{
    for (; words > 0; words--, bytes += 8)
        __asm__(".arch_extension crc\n\tcrc32cx %w0, %w0, %x1"
                : "+r"(state)
                : "r"(word_load(bytes)));
    return state;
}

#else
#define add_words_native add_words_portable
#endif

uint32_t crc32c(uint32_t crc, const uint8_t *bytes, size_t size)
{
    uint32_t state = ~crc;
    if (cpu_has(CPU_CRC32C))
        state = add_words_native(state, bytes, size / 8);
    else
        state = add_words_portable(state, bytes, size / 8);
    for (size_t i = size - size % 8; i < size; i++)
        state = add_byte(state, bytes[i]);
    return ~state;
}
