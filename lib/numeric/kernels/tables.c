#include "numeric/kernels/tables.h"

#include "codec/bits/word.h"
#include "numeric/kernels/vector.h"

#if HAVE_VECTORS
/* Calls an inlined function with the bits as its last argument, and as a constant. */
#define BY_BITS(bits, function, ...)                                                               \
    ((bits) == 1   ? function(__VA_ARGS__, 1)                                                      \
     : (bits) == 2 ? function(__VA_ARGS__, 2)                                                      \
     : (bits) == 3 ? function(__VA_ARGS__, 3)                                                      \
                   : function(__VA_ARGS__, 4))

/*
 * Each 16-bit word gets the two bytes that hold a pair of fields. A multiplication, which unlike a
 * shift can differ from word to word, brings the pair to the top byte.
 */
VECTOR_INLINE size_t unpack_sized(uint8_t *to, size_t count, const uint8_t *fields,
                                  const uint8_t *values, unsigned bits)
{
    vector16 places = {0}, factors = {0};
    UNROLLED
    for (unsigned pair = 0; pair < VECTOR_SIZE / 2; pair++) {
        places[pair] = (uint16_t)(2 * pair * bits / 8 * 0x101 + 0x100);
        factors[pair] = (uint16_t)(0x100 >> 2 * pair * bits % 8);
    }
    const vector table = vector_of_lane(lane_load(values));
    const uint8_t mask = (uint8_t)((1 << bits) - 1);
    for (size_t at = 0; at < count; at += VECTOR_SIZE, fields += VECTOR_SIZE * bits / 8) {
        const vector words = vector_lookup(vector_of_lane(lane_load(fields)), (vector)places);
        const vector16 pairs = (vector16)words * factors >> 8;
        vector_store(to + at, vector_lookup(table, (vector)(pairs | pairs << (8 - bits)) & mask));
    }
    return count;
}

TARGET_VECTORS static size_t unpack_vectors(uint8_t *to, size_t count, const uint8_t *fields,
                                            unsigned bits, const uint8_t *values)
{
    return BY_BITS(bits, unpack_sized, to, count, fields, values);
}

/* Neighbours close up in twos, fours and eights. Eight fields make whole bytes. */
VECTOR_INLINE size_t pack_sized(uint8_t *fields, const uint8_t *bytes, size_t count, uint8_t first,
                                unsigned bits)
{
    lane places = {0};
    UNROLLED
    for (unsigned i = 0; i < 2 * bits; i++)
        places[i] = (uint8_t)(i / bits * 8 + i % bits);
    for (size_t at = 0; at < count; at += VECTOR_SIZE, fields += VECTOR_SIZE * bits / 8) {
        const vector16 ones = (vector16)(vector_load(bytes + at) - first);
        const vector32 twos = (vector32)((ones | ones >> (8 - bits)) & 0xff);
        const vector64 fours = (vector64)((twos | twos >> (16 - 2 * bits)) & 0xffff);
        const vector eights = (vector)(fours | fours >> (32 - 4 * bits));
        vector_store_lanes(fields, LANE_SIZE * bits / 8,
                           vector_lookup(eights, vector_of_lane(places)));
    }
    return count;
}

TARGET_VECTORS static size_t pack_vectors(uint8_t *fields, const uint8_t *bytes, size_t count,
                                          unsigned bits, uint8_t first)
{
    return BY_BITS(bits, pack_sized, fields, bytes, count, first);
}

enum { TRANSLATE_VECTORS = 4, TRANSLATE_STEP = TRANSLATE_VECTORS * VECTOR_SIZE };

#if HAVE_X86_KERNELS
/*
 * A lookup takes one row of 16 entries, by the low four bits of each index that is not negative.
 * With 16 taken off the indexes for each row, a byte is looked up in its own row and all before it.
 * Each row holds its difference from the one before, so the results add up to the right entry.
 */
VECTOR_INLINE void look_up_half(vector found[TRANSLATE_VECTORS], const uint8_t *from,
                                const uint8_t *half, uint8_t top_bit)
{
    vector indexes[TRANSLATE_VECTORS], before = {0};
    UNROLLED
    for (size_t i = 0; i < TRANSLATE_VECTORS; i++)
        indexes[i] = vector_load(from + i * VECTOR_SIZE) ^ top_bit;
    for (size_t row = 0; row < 128; row += LANE_SIZE) {
        const vector entries = vector_of_lane(lane_load(half + row));
        UNROLLED
        for (size_t i = 0; i < TRANSLATE_VECTORS; i++) {
            found[i] ^= vector_lookup(entries ^ before, indexes[i]);
            indexes[i] = (vector)_mm256_subs_epi8((__m256i)indexes[i], _mm256_set1_epi8(16));
        }
        before = entries;
    }
}

VECTOR_INLINE void translate_step(uint8_t *to, const uint8_t *from, const uint8_t table[256])
{
    vector found[TRANSLATE_VECTORS] = {{0}}, any = {0};
    UNROLLED
    for (size_t i = 0; i < TRANSLATE_VECTORS; i++)
        any |= vector_load(from + i * VECTOR_SIZE);
    look_up_half(found, from, table, 0);
    if (_mm256_movemask_epi8((__m256i)any))
        look_up_half(found, from, table + 128, 128);
    UNROLLED
    for (size_t i = 0; i < TRANSLATE_VECTORS; i++)
        vector_store(to + i * VECTOR_SIZE, found[i]);
}
#else
/* NEON looks up a quarter of the table at once, and gives 0 for an index beyond it. */
VECTOR_INLINE void translate_step(uint8_t *to, const uint8_t *from, const uint8_t table[256])
{
    UNROLLED
    for (size_t at = 0; at < TRANSLATE_STEP; at += VECTOR_SIZE) {
        vector found = {0};
        UNROLLED
        for (unsigned first = 0; first < 256; first += 64)
            found |= (vector)vqtbl4q_u8(vld1q_u8_x4(table + first),
                                        (uint8x16_t)(vector_load(from + at) - (uint8_t)first));
        vector_store(to + at, found);
    }
}
#endif

TARGET_VECTORS static size_t translate_vectors(uint8_t *restrict to, const uint8_t *from,
                                               size_t count, const uint8_t table[256])
{
    size_t at = 0;
    for (; at + TRANSLATE_STEP <= count; at += TRANSLATE_STEP)
        translate_step(to + at, from + at, table);
    return at;
}
#endif

void table_unpack(uint8_t *to, size_t count, const uint8_t *fields, unsigned bits,
                  const uint8_t *values)
{
    for (size_t at = BY_VECTORS(unpack_vectors(to, count, fields, bits, values)); at < count;
         at += 8) {
        const uint64_t word = word_load(fields + at / 8 * bits);
        UNROLLED
        for (unsigned i = 0; i < 8; i++)
            to[at + i] = values[word_low_bits(word >> i * bits, bits)];
    }
}

void table_pack(uint8_t *fields, uint8_t *bytes, size_t count, unsigned bits, uint8_t first)
{
    memset(bytes + count, first, 32);
    for (size_t at = BY_VECTORS(pack_vectors(fields, bytes, count, bits, first)); at < count;
         at += 8) {
        uint64_t word = 0;
        UNROLLED
        for (unsigned i = 0; i < 8; i++)
            word |= (uint64_t)(bytes[at + i] - first) << i * bits;
        word_store(fields + at / 8 * bits, word);
    }
}

void table_translate(uint8_t *to, const uint8_t *from, size_t count, const uint8_t table[256])
{
    for (size_t at = BY_VECTORS(translate_vectors(to, from, count, table)); at < count; at++)
        to[at] = table[from[at]];
}
