#include "numeric/kernels/tables.h"

#include "codec/bits/word.h"
#include "numeric/kernels/avx512.h"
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
    const vector table = vector_of_slice(slice_load(values));
    const uint8_t mask = (uint8_t)((1 << bits) - 1);
    for (size_t at = 0; at < count; at += VECTOR_SIZE, fields += VECTOR_SIZE * bits / 8) {
        const vector words = vector_lookup(vector_of_slice(slice_load(fields)), (vector)places);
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
    slice places = {0};
    UNROLLED
    for (unsigned i = 0; i < 2 * bits; i++)
        places[i] = (uint8_t)(i / bits * 8 + i % bits);
    for (size_t at = 0; at < count; at += VECTOR_SIZE, fields += VECTOR_SIZE * bits / 8) {
        const vector16 ones = (vector16)(vector_load(bytes + at) - first);
        const vector32 twos = (vector32)((ones | ones >> (8 - bits)) & 0xff);
        const vector64 fours = (vector64)((twos | twos >> (16 - 2 * bits)) & 0xffff);
        const vector eights = (vector)(fours | fours >> (32 - 4 * bits));
        vector_store_slices(fields, SLICE_SIZE * bits / 8,
                            vector_lookup(eights, vector_of_slice(places)));
    }
    return count;
}

TARGET_VECTORS static size_t pack_vectors(uint8_t *fields, const uint8_t *bytes, size_t count,
                                          unsigned bits, uint8_t first)
{
    return BY_BITS(bits, pack_sized, fields, bytes, count, first);
}

TARGET_VECTORS static size_t translate_vectors(uint8_t *restrict to, const uint8_t *from,
                                               size_t count, const uint8_t table[256])
{
    size_t at = 0;
    for (; at + TRANSLATE_SIZE <= count; at += TRANSLATE_SIZE)
        vectors_translate(to + at, from + at, table);
    return at;
}
#endif

void table_unpack(uint8_t *to, size_t count, const uint8_t *fields, unsigned bits,
                  const uint8_t *values)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512)) {
        table_unpack_avx512(to, count, fields, bits, values);
        return;
    }
#endif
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
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512)) {
        table_pack_avx512(fields, bytes, count, bits, first);
        return;
    }
#endif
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
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512)) {
        table_translate_avx512(to, from, count, table);
        return;
    }
#endif
    for (size_t at = BY_VECTORS(translate_vectors(to, from, count, table)); at < count; at++)
        to[at] = table[from[at]];
}
