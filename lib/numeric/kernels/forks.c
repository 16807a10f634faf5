/*
 * A shuffle merges or splits 16 bytes at once, given the order to put them in. That order depends
 * on 16 bits of the bitmap. A table of all such orders would not fit in the cache, so the order is
 * put together from two tables, one for the low eight bits and one for the high eight.
 */
#include "numeric/kernels/forks.h"

#include <pthread.h>

#include "codec/bits/word.h"
#include "numeric/kernels/avx512.h"
#include "numeric/kernels/vector.h"

static ALWAYS_INLINE size_t ones_in(const uint8_t *bitmap, size_t count)
{
    size_t ones = count_ones(word_low_bits(word_load(bitmap + count / 64 * 8), count % 64));
    UNROLLED_BY_4
    for (size_t i = 0; i < count / 64; i++)
        ones += count_ones(word_load(bitmap + 8 * i));
    return ones;
}

/*
 * A row of the low table plus a row of the high table says where each merged byte comes from: n for
 * the nth byte of the right side, and ~n for the nth of the left. A lookup gives 0 for an index
 * like ~n, so the two sides can be looked up apart and then ORed.
 */
static _Alignas(64) uint8_t merge_low[256][16], merge_high[256][16];

static void fill_merge_tables(void)
{
    for (unsigned bits = 0; bits < 256; bits++) {
        unsigned rights = 0;
        for (unsigned i = 0; i < 8; rights += bits >> i++ & 1) {
            const bool is_right = bits >> i & 1;
            merge_low[bits][i] = (uint8_t)(is_right ? rights : ~(i - rights));
            merge_high[bits][8 + i] = (uint8_t)(is_right ? rights : ~(8 + i - rights));
        }
        /*
         * For each of the low eight bytes that came from the right, the high eight must look one
         * place further on in the right side, and one place less far in the left. Adding 1 to n and
         * to ~n does both.
         */
        memset(merge_low[bits] + 8, (int)rights, 8);
    }
}

#if HAVE_VECTORS
TARGET_VECTORS static size_t ones_by_instruction(const uint8_t *bitmap, size_t count)
{
    return ones_in(bitmap, count);
}

VECTOR_INLINE void merge_sides(uint8_t *to, size_t count, const uint8_t *bitmap,
                               const uint8_t *left, const uint8_t *right, bool left_repeats)
{
    const slice repeated = (slice){0} + *left;
    UNROLLED_BY_4
    for (const uint8_t *const end = to + count; to < end;
         to += SLICE_SIZE, bitmap += SLICE_SIZE / 8) {
        const size_t taken = count_ones(number_load(bitmap, 2));
        const slice order = slice_load(merge_low[bitmap[0]]) + slice_load(merge_high[bitmap[1]]);
        if (left_repeats) {
            slice_store(to, slice_lookup(slice_load(right) ^ repeated, order) ^ repeated);
        } else {
            slice_store(to, slice_lookup(slice_load(right), order) |
                                slice_lookup(slice_load(left), ~order));
            left += SLICE_SIZE - taken;
        }
        right += taken;
    }
}

TARGET_VECTORS static size_t merge_vectors(uint8_t *to, size_t count, const uint8_t *bitmap,
                                           const uint8_t *left, const uint8_t *right,
                                           bool left_repeats)
{
    if (left_repeats)
        merge_sides(to, count, bitmap, left, right, true);
    else
        merge_sides(to, count, bitmap, left, right, false);
    return count;
}

/*
 * A row of each of these tables, ORed, gives an order with the left bytes at the front, and the
 * right bytes at the back, reversed. The low eight bytes take the outer places, and the high eight
 * fill the gap between them. A high row is written as if all the low bytes went left. For each that
 * went right, the gap lies one place earlier, so the row is read from one place further on.
 */
static _Alignas(64) uint8_t split_low[256][SLICE_SIZE], split_high[256][2 * SLICE_SIZE];

static void fill_split_tables(void)
{
    for (unsigned bits = 0; bits < 256; bits++) {
        unsigned rights = 0;
        for (unsigned i = 0; i < 8; rights += bits >> i++ & 1) {
            const bool is_right = bits >> i & 1;
            split_low[bits][is_right ? 15 - rights : i - rights] = (uint8_t)i;
            split_high[bits][is_right ? 15 - rights : 8 + i - rights] = (uint8_t)(8 + i);
        }
    }
}

VECTOR_INLINE slice split_order(uint64_t bits)
{
    const size_t low = bits & 0xff, high = bits >> 8 & 0xff;
    return slice_load(split_low[low]) | slice_load(split_high[high] + count_ones(low));
}

/* The stores, which are not aligned, take most of the time. */
VECTOR_INLINE size_t split_sides(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound,
                                 uint8_t *right, bool keeps_left)
{
    const vector bounds = (vector){0} + bound;
    size_t rights = 0;
    vector_store(bytes + count, (vector){0}); /* so that what follows the end goes left */
    for (const uint8_t *const end = bytes + count; bytes < end;
         bytes += VECTOR_SIZE, bitmap += VECTOR_SIZE / 8) {
        const vector mixed = vector_load(bytes);
        const uint32_t bits = vector_at_least(mixed, bounds);
        number_store(bitmap, bits, VECTOR_SIZE / 8);
        UNROLLED
        for (size_t i = 0; i < SLICES; i++) {
            const uint32_t own = bits >> SLICE_SIZE * i & 0xffff;
            const slice parted = slice_lookup(vector_slice(mixed, (unsigned)i), split_order(own));
            if (keeps_left)
                slice_store(bytes + i * SLICE_SIZE - rights, parted);
            slice_store(right + rights, slice_lookup(parted, 15 - SLICE_PLACES));
            rights += count_ones(own);
        }
    }
    return rights;
}

TARGET_VECTORS static size_t split_vectors(uint8_t *bitmap, uint8_t *bytes, size_t count,
                                           uint8_t bound, uint8_t *right, bool keeps_left)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_split_tables);
    return keeps_left ? split_sides(bitmap, bytes, count, bound, right, true)
                      : split_sides(bitmap, bytes, count, bound, right, false);
}
#endif

size_t bitmap_ones(const uint8_t *bitmap, size_t count)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512))
        return bitmap_ones_avx512(bitmap, count);
#endif
#if HAVE_VECTORS
    if (cpu_has(CPU_VECTORS))
        return ones_by_instruction(bitmap, count);
#endif
    return ones_in(bitmap, count);
}

void fork_merge(uint8_t *to, size_t count, const uint8_t *bitmap, const uint8_t *left,
                const uint8_t *right, bool left_repeats)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512)) {
        fork_merge_avx512(to, count, bitmap, left, right, left_repeats);
        return;
    }
#endif
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_merge_tables);
    const uint64_t repeated = *left * (UINT64_MAX / 255);
    for (size_t at = BY_VECTORS(merge_vectors(to, count, bitmap, left, right, left_repeats));
         at < count; at += 8) {
        /* The left side is reversed, so that 8 + ~n is the index of its nth byte. */
        uint8_t sides[16];
        word_store(sides, left_repeats ? repeated : word_swap(word_load(left)));
        word_store(sides + 8, word_load(right));
        const int8_t *const order = (const int8_t *)merge_low[bitmap[at / 8]];
        UNROLLED
        for (unsigned i = 0; i < 8; i++)
            to[at + i] = sides[8 + order[i]];
        const int8_t taken_from_right = order[8];
        left += left_repeats ? 0 : 8 - taken_from_right;
        right += taken_from_right;
    }
}

size_t fork_split(uint8_t *bitmap, uint8_t *bytes, size_t count, uint8_t bound, uint8_t *right,
                  bool keeps_left)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512))
        return fork_split_avx512(bitmap, bytes, count, bound, right, keeps_left);
#endif
#if HAVE_VECTORS
    if (cpu_has(CPU_VECTORS))
        return split_vectors(bitmap, bytes, count, bound, right, keeps_left);
#endif
    size_t rights = 0;
    memset(bytes + count, 0, 8);
    for (size_t at = 0; at < count; at += 8) {
        unsigned bits = 0;
        UNROLLED
        for (unsigned i = 0; i < 8; i++) {
            const uint8_t byte = bytes[at + i];
            right[rights] = byte;
            if (keeps_left)
                bytes[at + i - rights] = byte;
            rights += byte >= bound;
            bits |= (unsigned)(byte >= bound) << i;
        }
        bitmap[at / 8] = (uint8_t)bits;
    }
    return rights;
}
