/* NEON's part of vector.h, which explains it. */
#ifndef NUMERIC_KERNELS_VECTOR_NEON_H
#define NUMERIC_KERNELS_VECTOR_NEON_H

#include <arm_neon.h>

VECTOR_INLINE slice slice_lookup(slice table, slice indexes)
{
    return (slice)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indexes);
}

VECTOR_INLINE vector vector_lookup(vector table, vector indexes)
{
    return slice_lookup(table, indexes);
}

VECTOR_INLINE vector vector_of_slices(slice first, slice second)
{
    (void)second;
    return first;
}

VECTOR_INLINE slice vector_slice(vector bytes, unsigned number)
{
    (void)number;
    return bytes;
}

VECTOR_INLINE vector vector_zip(vector a, vector b, bool high, unsigned size)
{
    switch (size) {
    case 1:
        return (vector)(high ? vzip2q_u8((uint8x16_t)a, (uint8x16_t)b)
                             : vzip1q_u8((uint8x16_t)a, (uint8x16_t)b));
    case 2:
        return (vector)(high ? vzip2q_u16((uint16x8_t)a, (uint16x8_t)b)
                             : vzip1q_u16((uint16x8_t)a, (uint16x8_t)b));
    case 4:
        return (vector)(high ? vzip2q_u32((uint32x4_t)a, (uint32x4_t)b)
                             : vzip1q_u32((uint32x4_t)a, (uint32x4_t)b));
    default:
        return (vector)(high ? vzip2q_u64((uint64x2_t)a, (uint64x2_t)b)
                             : vzip1q_u64((uint64x2_t)a, (uint64x2_t)b));
    }
}

/* NEON cannot collect a bit from each byte. So byte n keeps only bit n, and the bytes are added. */
VECTOR_INLINE uint32_t vector_at_least(vector bytes, vector bounds)
{
    const vector own_bits = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t bits = (uint8x16_t)((vector)(bytes >= bounds) & own_bits);
    return vaddvq_u16((uint16x8_t)vzip1q_u8(bits, vextq_u8(bits, bits, 8)));
}

VECTOR_INLINE vector vector_min(vector a, vector b)
{
    return (vector)vminq_u8((uint8x16_t)a, (uint8x16_t)b);
}

VECTOR_INLINE vector vector_gap(vector a, vector b)
{
    return (vector)vabdq_u8((uint8x16_t)a, (uint8x16_t)b);
}

VECTOR_INLINE vector32 vector_distances(vector a, vector b)
{
    return (vector32)vpaddlq_u16(vpaddlq_u8((uint8x16_t)vector_gap(a, b)));
}

VECTOR_INLINE uint32_t vector_total(vector32 distances)
{
    return vaddvq_u32((uint32x4_t)distances);
}

VECTOR_INLINE vector vector_float_of(vector integers)
{
    return (vector)vcvtq_f32_s32((int32x4_t)integers);
}

VECTOR_INLINE vector vector_divide(vector a, vector b, unsigned size)
{
    if (size == sizeof(float))
        __asm__("fdiv %0.4s, %0.4s, %1.4s" : "+w"(a) : "w"(b));
    else
        __asm__("fdiv %0.2d, %0.2d, %1.2d" : "+w"(a) : "w"(b));
    return a;
}

/* NEON looks up a quarter of the table at once, and gives 0 for an index beyond that quarter. */
VECTOR_INLINE void vectors_translate(uint8_t *to, const uint8_t *from, const uint8_t table[256])
{
    UNROLLED
    for (size_t at = 0; at < TRANSLATE_SIZE; at += VECTOR_SIZE) {
        vector found = {0};
        UNROLLED
        for (unsigned first = 0; first < 256; first += 64)
            found |= (vector)vqtbl4q_u8(vld1q_u8_x4(table + first),
                                        (uint8x16_t)(vector_load(from + at) - (uint8_t)first));
        vector_store(to + at, found);
    }
}

#endif
