/*
 * Counting is bound by its stores, one for each counter that goes up. Counting pairs of bytes
 * halves those, but needs a large table, and is slow where one pair repeats, since each step then
 * waits for the one before. So short or repetitive input is counted a byte at a time.
 */
#include "codec/kernels/histogram_scalar.h"

#include "base/cpu.h"
#include "codec/bits/word.h"

enum {
    WAYS = 16, /* neighbouring bytes use different counters, so that a run never waits on one */
    PAIRS_PAY_FROM = 96 * 1024,
    PROBES = 64,
};

_Static_assert(HISTOGRAM_SCALAR_MAX_SIZE / WAYS <= UINT16_MAX, "no way's counter overflows");

/* `size` is a multiple of WAYS here and below. */
static void count_bytes(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    /* A byte's counters lie side by side: a quarter faster than a table for each way. */
    _Alignas(64) uint16_t counters[BYTE_VALUES][WAYS] = {{0}};
    for (const uint8_t *const end = bytes + size; bytes < end; bytes += WAYS) {
        UNROLLED
        for (unsigned way = 0; way < WAYS; way++)
            counters[bytes[way]][way]++;
    }
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        uint32_t sum = 0;
        for (unsigned way = 0; way < WAYS; way++)
            sum += counters[byte][way];
        counts[byte] += sum;
    }
}

static bool is_repetitive(const uint8_t *bytes, size_t size)
{
    unsigned repeats = 0;
    for (size_t i = 0; i < PROBES; i++) {
        const uint64_t word = word_load(bytes + i * (size / PROBES - 1));
        repeats += (uint16_t)word == (uint16_t)(word >> 16);
    }
    return repeats > PROBES / 3;
}

/* False, with the counts unchanged, if a pair came so often that its counter wrapped. */
static ALWAYS_INLINE bool count_pairs(uint64_t counts[BYTE_VALUES], const uint8_t *bytes,
                                      size_t size)
{
    _Alignas(64) uint16_t pairs[BYTE_VALUES * BYTE_VALUES] = {0};
    for (const uint8_t *const end = bytes + size; bytes < end; bytes += WAYS) {
        UNROLLED
        for (size_t i = 0; i < WAYS; i += 2) {
            uint16_t pair = 0; /* either byte order will do, since both bytes count alike */
            memcpy(&pair, bytes + i, sizeof pair);
            pairs[pair]++;
        }
    }
    uint32_t rows[BYTE_VALUES];
    uint32_t columns[BYTE_VALUES] = {0};
    size_t total = 0;
    for (size_t row = 0; row < BYTE_VALUES; row++) {
        uint32_t sum = 0;
        for (size_t column = 0; column < BYTE_VALUES; column++) {
            sum += pairs[row * BYTE_VALUES + column];
            columns[column] += pairs[row * BYTE_VALUES + column];
        }
        total += rows[row] = sum;
    }
    for (size_t byte = 0; total == size / 2 && byte < BYTE_VALUES; byte++)
        counts[byte] += (uint64_t)rows[byte] + columns[byte];
    return total == size / 2;
}

#if HAVE_X86_KERNELS
TARGET_AVX2 static bool count_pairs_avx2(uint64_t counts[BYTE_VALUES], const uint8_t *bytes,
                                         size_t size)
{
    return count_pairs(counts, bytes, size);
}
#endif

static NEVER_INLINE bool try_pairs(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX2))
        return count_pairs_avx2(counts, bytes, size);
#endif
    return count_pairs(counts, bytes, size);
}

void histogram_scalar(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    for (; size % WAYS > 0; size--)
        counts[bytes[size - 1]]++;
    if (size < PAIRS_PAY_FROM || is_repetitive(bytes, size) || !try_pairs(counts, bytes, size))
        count_bytes(counts, bytes, size);
}
