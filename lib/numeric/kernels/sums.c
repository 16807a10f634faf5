/*
 * Each sum needs an earlier one, so a short lag makes a chain of steps that must wait for each
 * other. The kernels keep that chain short, and in registers. Lengths are in bytes here, and the
 * distance is the lag in bytes.
 */
#include "numeric/kernels/sums.h"

#include "numeric/element.h"
#include "numeric/kernels/avx512.h"
#include "numeric/kernels/vector.h"

#if HAVE_VECTORS
VECTOR_INLINE vector vector_add(vector a, vector b, unsigned size)
{
    return AS_ELEMENTS(vector, size, a, b, x + y);
}

VECTOR_INLINE slice slice_add(slice a, slice b, unsigned size)
{
    return AS_ELEMENTS(slice, size, a, b, x + y);
}

/*
 * For a distance below a slice. A slice is added to itself moved by the distance, then moved by
 * twice that, and so on, which gives its sums as if nothing came before it. What did come before is
 * the carry: the last `distance` bytes of the earlier sums, repeated all along the vector. The next
 * carry is made from this one, and not from the result, so that only two steps wait for it.
 */
VECTOR_INLINE size_t sum_within_slices(uint8_t *bytes, size_t length, size_t distance,
                                       unsigned size)
{
    const unsigned steps = 4 - trailing_zeros(size);
    vector moves[4];
    UNROLLED
    for (unsigned step = 0; step < steps; step++)
        moves[step] = vector_of_slice(SLICE_PLACES - (uint8_t)MIN(distance << step, SLICE_SIZE));
    uint8_t phases[VECTOR_SIZE + 2 * SLICE_SIZE]; /* each index, modulo the distance */
    for (size_t i = 0; i < VECTOR_SIZE + SLICE_SIZE; i += distance)
        slice_store(phases + i, SLICE_PLACES);
    const vector repeat_last = vector_load(phases) + (uint8_t)(SLICE_SIZE - distance);
    const vector advance = vector_of_slice(slice_load(phases + VECTOR_SIZE));

    size_t at = 0;
    for (vector carry = {0}; at + VECTOR_SIZE <= length; at += VECTOR_SIZE) {
        vector sums = vector_load(bytes + at);
        UNROLLED
        for (unsigned step = 0; step < steps; step++)
            sums = vector_add(sums, vector_lookup(sums, moves[step]), size);
        if (SLICES > 1) {
            const slice first = slice_lookup(vector_slice(sums, 0), vector_slice(repeat_last, 0));
            sums = vector_add(sums, vector_of_slices((slice){0}, first), size);
        }
        vector_store(bytes + at, vector_add(sums, carry, size));
        const vector last = vector_of_slice(vector_slice(sums, SLICES - 1));
        carry = vector_add(vector_lookup(carry, advance), vector_lookup(last, repeat_last), size);
    }
    return at;
}

/*
 * For a distance of one to two slices, which is taken as a row. The row before stays in registers,
 * since a load from parts of two recent stores is slow. Where a row's two slices overlap, they hold
 * the same sums.
 */
VECTOR_INLINE size_t sum_short_rows(uint8_t *bytes, size_t length, size_t distance, unsigned size)
{
    size_t at = 0;
    for (slice front = {0}, back = {0}; at + distance <= length; at += distance) {
        front = slice_add(front, slice_load(bytes + at), size);
        back = slice_add(back, slice_load(bytes + at + distance - SLICE_SIZE), size);
        slice_store(bytes + at, front);
        slice_store(bytes + at + distance - SLICE_SIZE, back);
    }
    return at;
}

VECTOR_INLINE size_t sum_long_rows(uint8_t *bytes, size_t length, size_t distance, unsigned size)
{
    size_t at = distance;
    for (; at + VECTOR_SIZE <= length; at += VECTOR_SIZE)
        vector_store(bytes + at,
                     vector_add(vector_load(bytes + at), vector_load(bytes + at - distance), size));
    return at;
}

TARGET_VECTORS static size_t sum_vectors(uint8_t *bytes, size_t length, size_t distance,
                                         unsigned size)
{
    if (distance >= SLICE_SIZE && distance <= (size_t)2 * SLICE_SIZE)
        return BY_SIZE(size, sum_short_rows, bytes, length, distance);
#if HAVE_X86_KERNELS
    if (distance <= AVX512_SIZE && cpu_has(CPU_AVX512))
        return sums_along_avx512(bytes, length, distance, size);
#endif
    if (distance < SLICE_SIZE)
        return BY_SIZE(size, sum_within_slices, bytes, length, distance);
    return BY_SIZE(size, sum_long_rows, bytes, length, distance);
}
#endif

static ALWAYS_INLINE void sum_rest(uint8_t *bytes, size_t at, size_t length, size_t distance,
                                   unsigned size)
{
    if (distance == size) {
        uint64_t sum = number_load(bytes + at - size, size);
        UNROLLED_BY_4
        for (; at < length; at += size) {
            sum += number_load(bytes + at, size);
            number_store(bytes + at, sum, size);
        }
    }
    for (; at < length; at += size)
        number_store(bytes + at,
                     number_load(bytes + at, size) + number_load(bytes + at - distance, size),
                     size);
}

void sums_along(uint8_t *elements, size_t count, unsigned size, size_t lag)
{
    if (lag >= count)
        return;
    const size_t length = count * size, distance = lag * size;
    const size_t done = BY_VECTORS(sum_vectors(elements, length, distance, size));
    BY_SIZE(size, sum_rest, elements, MAX(done, distance), length, distance);
}
