/*
 * Each step has a plain loop, which finishes whatever its vector version has left. The vectors are
 * the compiler's own, so the same source gives AVX2's instructions and NEON's.
 */
#include "codec/kernels/planes.h"

#include <string.h>

#include "base/cpu.h"

#if HAVE_VECTORS
typedef uint8_t bytes16 __attribute__((vector_size(16)));
typedef int8_t signed16 __attribute__((vector_size(16)));
typedef uint16_t pairs8 __attribute__((vector_size(16)));
typedef uint64_t words2 __attribute__((vector_size(16)));
typedef uint64_t words4 __attribute__((vector_size(32)));

enum { STEP = sizeof(bytes16), STEP_BITS = 4, WIDEST = 16 };

TARGET_VECTORS static ALWAYS_INLINE bytes16 load(const uint8_t *from)
{
    bytes16 vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

TARGET_VECTORS static ALWAYS_INLINE void store(uint8_t *to, bytes16 vector)
{
    memcpy(to, &vector, sizeof vector);
}

/*
 * Interleaves the first half of all the bytes with the second, which rotates the bits of each
 * byte's position by one. A position is an element's number above a plane's, so rotating by the
 * four bits of the first splits the planes, and by the bits of the second joins them.
 */
TARGET_VECTORS static ALWAYS_INLINE void shuffle(bytes16 vectors[WIDEST], unsigned width,
                                                 unsigned passes)
{
    UNROLLED
    for (unsigned pass = 0; pass < passes; pass++) {
        bytes16 mixed[WIDEST];
        UNROLLED
        for (size_t i = 0; i < width / 2; i++) {
            const bytes16 a = vectors[i], b = vectors[i + width / 2];
            mixed[2 * i] = __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21,
                                                   6, 22, 7, 23);
            mixed[2 * i + 1] = __builtin_shufflevector(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28,
                                                       13, 29, 14, 30, 15, 31);
        }
        UNROLLED
        for (size_t i = 0; i < width; i++)
            vectors[i] = mixed[i];
    }
}

/* These return how many bytes they have dealt with. */

TARGET_VECTORS static ALWAYS_INLINE size_t split_sized(uint8_t *const *planes, const uint8_t *bytes,
                                                       size_t size, unsigned width)
{
    uint8_t *to[WIDEST];
    memcpy(to, planes, width * sizeof *to);
    size_t at = 0;
    for (; at + STEP <= size / width; at += STEP) {
        bytes16 vectors[WIDEST];
        UNROLLED
        for (size_t i = 0; i < width; i++)
            vectors[i] = load(bytes + at * width + i * STEP);
        shuffle(vectors, width, STEP_BITS);
        UNROLLED
        for (size_t i = 0; i < width; i++)
            store(to[i] + at, vectors[i]);
    }
    return at * width;
}

TARGET_VECTORS static size_t split_vectors(uint8_t *const *planes, const uint8_t *bytes,
                                           size_t size, unsigned width)
{
    return width == 2    ? split_sized(planes, bytes, size, 2)
           : width == 4  ? split_sized(planes, bytes, size, 4)
           : width == 8  ? split_sized(planes, bytes, size, 8)
           : width == 16 ? split_sized(planes, bytes, size, 16)
                         : 0;
}

TARGET_VECTORS static ALWAYS_INLINE size_t join_sized(uint8_t *bytes, const uint8_t *const *planes,
                                                      size_t size, unsigned width, unsigned passes)
{
    const uint8_t *from[WIDEST];
    memcpy(from, planes, width * sizeof *from);
    size_t at = 0;
    for (; at + STEP <= size / width; at += STEP) {
        bytes16 vectors[WIDEST];
        UNROLLED
        for (size_t i = 0; i < width; i++)
            vectors[i] = load(from[i] + at);
        shuffle(vectors, width, passes);
        UNROLLED
        for (size_t i = 0; i < width; i++)
            store(bytes + at * width + i * STEP, vectors[i]);
    }
    return at * width;
}

TARGET_VECTORS static size_t join_vectors(uint8_t *bytes, const uint8_t *const *planes, size_t size,
                                          unsigned width)
{
    return width == 2    ? join_sized(bytes, planes, size, 2, 1)
           : width == 4  ? join_sized(bytes, planes, size, 4, 2)
           : width == 8  ? join_sized(bytes, planes, size, 8, 3)
           : width == 16 ? join_sized(bytes, planes, size, 16, 4)
                         : 0;
}

/*
 * Shifts one stretch of bytes left and the stretch that starts a byte earlier right, by 8 bits in
 * all. Each word then lacks bits at one end which the other has, and where both have a bit, they
 * agree.
 */
TARGET_VECTORS static ALWAYS_INLINE size_t blend_shifted(uint8_t *to, const uint8_t *earlier,
                                                         size_t size, unsigned left)
{
    size_t at = 0;
    for (words4 low, high; at + sizeof low <= size; at += sizeof low) {
        memcpy(&low, earlier + at, sizeof low);
        memcpy(&high, earlier + at + 1, sizeof high);
        low = high << left | low >> (8 - left);
        memcpy(to + at, &low, sizeof low);
    }
    return at;
}

TARGET_VECTORS static size_t rotate_left_vectors(uint8_t *to, const uint8_t *from, size_t size)
{
    return blend_shifted(to + 1, from, size - 1, 1);
}

TARGET_VECTORS static size_t rotate_right_vectors(uint8_t *bytes, size_t size)
{
    return blend_shifted(bytes, bytes, size - (size > 0), 7);
}

/* This one works from the end, so that each byte is still there when the next needs it. */
TARGET_VECTORS static size_t differ_vectors(uint8_t *bytes, size_t size)
{
    size_t left = size;
    for (; left > STEP; left -= STEP)
        store(bytes + left - STEP, load(bytes + left - STEP) - load(bytes + left - STEP - 1));
    return size - left;
}

TARGET_VECTORS static size_t sum_vectors(uint8_t *to, const uint8_t *from, size_t size)
{
    const bytes16 zero = {0};
    bytes16 carried = zero;
    size_t at = 0;
    for (; at + STEP <= size; at += STEP) {
        bytes16 sums = load(from + at);
        sums += (bytes16)((words2)sums << 8);
        sums += (bytes16)((words2)sums << 16);
        sums += (bytes16)((words2)sums << 32);
        sums += __builtin_shufflevector(sums, zero, 16, 16, 16, 16, 16, 16, 16, 16, 7, 7, 7, 7, 7,
                                        7, 7, 7);
        store(to + at, sums + carried);
        carried += __builtin_shufflevector(sums, sums, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
                                           15, 15, 15, 15, 15);
    }
    return at;
}

/* Takes few enough bytes that no sum overflows. */
TARGET_VECTORS static size_t distance_vectors(const uint8_t *a, const uint8_t *b, size_t size,
                                              uint32_t *distance)
{
    pairs8 sums = {0};
    size_t at = 0;
    for (; at + STEP <= MIN(size, 4096); at += STEP) {
        const bytes16 gap = (load(a + at) - load(b + at)) & 127;
        const bytes16 is_far = (bytes16)((signed16)gap > 64);
        const pairs8 shorter = (pairs8)(((gap ^ is_far) - is_far) & 127);
        sums += (shorter & 255) + (shorter >> 8);
    }
    for (size_t i = 0; i < STEP / 2; i++)
        *distance += sums[i];
    return at;
}

#define BY_VECTORS(call) (cpu_has(CPU_VECTORS) ? (call) : 0)
#else
#define BY_VECTORS(call) 0
#endif

void planes_split(uint8_t *const *planes, const uint8_t *bytes, size_t size, unsigned width)
{
    const size_t done = width == 1 ? (memcpy(*planes, bytes, size), size)
                                   : BY_VECTORS(split_vectors(planes, bytes, size, width));
    for (size_t plane = 0; plane < width; plane++) {
        uint8_t *to = planes[plane] + done / width;
        for (size_t at = done + plane; at < size; at += width)
            *to++ = bytes[at];
    }
}

void planes_join(uint8_t *bytes, const uint8_t *const *planes, size_t size, unsigned width)
{
    const size_t done = width == 1 ? (memcpy(bytes, *planes, size), size)
                                   : BY_VECTORS(join_vectors(bytes, planes, size, width));
    for (size_t plane = 0; plane < width; plane++) {
        const uint8_t *from = planes[plane] + done / width;
        for (size_t at = done + plane; at < size; at += width)
            bytes[at] = *from++;
    }
}

void rotate_left(uint8_t *to, const uint8_t *from, size_t size)
{
    if (size == 0)
        return;
    to[0] = (uint8_t)(from[0] << 1 | from[size - 1] >> 7);
    for (size_t at = 1 + BY_VECTORS(rotate_left_vectors(to, from, size)); at < size; at++)
        to[at] = (uint8_t)(from[at] << 1 | from[at - 1] >> 7);
}

void rotate_right(uint8_t *bytes, size_t size)
{
    const uint8_t first = size > 0 ? bytes[0] : 0;
    for (size_t at = BY_VECTORS(rotate_right_vectors(bytes, size)); at < size; at++)
        bytes[at] = (uint8_t)(bytes[at] >> 1 | (at + 1 < size ? bytes[at + 1] : first) << 7);
}

void take_differences(uint8_t *bytes, size_t size)
{
    for (size_t left = size - BY_VECTORS(differ_vectors(bytes, size)); left > 1; left--)
        bytes[left - 1] = (uint8_t)(bytes[left - 1] - bytes[left - 2]);
}

void sum_differences(uint8_t *to, const uint8_t *from, size_t size)
{
    size_t at = BY_VECTORS(sum_vectors(to, from, size));
    for (uint8_t sum = at > 0 ? to[at - 1] : 0; at < size; at++)
        to[at] = sum = (uint8_t)(sum + from[at]);
}

uint32_t byte_distance(const uint8_t *a, const uint8_t *b, size_t size)
{
    uint32_t distance = 0;
    for (size_t at = BY_VECTORS(distance_vectors(a, b, size, &distance)); at < size; at++) {
        const unsigned gap = (unsigned)(a[at] - b[at]) % 128;
        distance += MIN(gap, 128 - gap);
    }
    return distance;
}
