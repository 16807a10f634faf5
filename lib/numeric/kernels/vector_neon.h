/* NEON's part of vector.h, which explains it. */
#ifndef NUMERIC_KERNELS_VECTOR_NEON_H
#define NUMERIC_KERNELS_VECTOR_NEON_H

#include <arm_neon.h>

VECTOR_INLINE lane lane_lookup(lane table, lane indexes)
{
    return (lane)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indexes);
}

VECTOR_INLINE vector vector_lookup(vector table, vector indexes)
{
    return lane_lookup(table, indexes);
}

VECTOR_INLINE vector vector_of_lanes(lane first, lane second)
{
    (void)second;
    return first;
}

VECTOR_INLINE lane vector_lane(vector bytes, unsigned number)
{
    (void)number;
    return bytes;
}

VECTOR_INLINE vector vector_zip(vector a, vector b, bool high)
{
    return (vector)(high ? vzip2q_u8((uint8x16_t)a, (uint8x16_t)b)
                         : vzip1q_u8((uint8x16_t)a, (uint8x16_t)b));
}

/* NEON cannot collect one bit from each byte, so each byte keeps its own bit, and they are added.
 */
VECTOR_INLINE uint32_t vector_at_least(vector bytes, vector bounds)
{
    const vector own_bits = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t bits = (uint8x16_t)((vector)(bytes >= bounds) & own_bits);
    return vaddvq_u16((uint16x8_t)vzip1q_u8(bits, vextq_u8(bits, bits, 8)));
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

#endif
