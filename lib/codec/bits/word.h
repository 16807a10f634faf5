/* Unaligned little-endian words, and what else the kernels do to one word. */
#ifndef CODEC_BITS_WORD_H
#define CODEC_BITS_WORD_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/compiler.h"

/* A word loaded at any bit offset, or stored after a partial byte, has room for this many bits. */
enum { WORD_BITS = 56 };

/* These two take a little-endian number of 1 to 8 bytes. They are quick if that is a constant. */
static ALWAYS_INLINE uint64_t number_load(const uint8_t *from, unsigned size)
{
    uint64_t number = 0;
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(&number, from, size);
#else
    UNROLLED
    for (unsigned i = 0; i < size; i++)
        number |= (uint64_t)from[i] << (8 * i);
#endif
    return number;
}

static ALWAYS_INLINE void number_store(uint8_t *to, uint64_t number, unsigned size)
{
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(to, &number, size);
#else
    UNROLLED
    for (unsigned i = 0; i < size; i++)
        to[i] = (uint8_t)(number >> (8 * i));
#endif
}

static ALWAYS_INLINE uint64_t word_load(const uint8_t *from)
{
    return number_load(from, sizeof(uint64_t));
}

static ALWAYS_INLINE void word_store(uint8_t *to, uint64_t word)
{
    number_store(to, word, sizeof word);
}

/* At least WORD_BITS bits from a bit position on, the first one lowest. Reads eight bytes. */
static ALWAYS_INLINE uint64_t word_at_bit(const uint8_t *bytes, size_t position)
{
    return word_load(bytes + position / 8) >> (position % 8);
}

/* `count` must be below 64. */
static inline uint64_t word_low_bits(uint64_t word, unsigned count)
{
    return word & ((UINT64_C(1) << count) - 1);
}

/* Reverses the order of the bytes. */
static ALWAYS_INLINE uint64_t word_swap(uint64_t word)
{
#if defined(__GNUC__)
    return __builtin_bswap64(word);
#else
    uint64_t swapped = 0;
    for (unsigned i = 0; i < sizeof word; i++, word >>= 8)
        swapped = swapped << 8 | (word & 0xff);
    return swapped;
#endif
}

/* Reverses the bits within each byte. */
static ALWAYS_INLINE uint64_t word_mirror(uint64_t word)
{
    const uint64_t bits = UINT64_C(0x5555555555555555);
    const uint64_t pairs = UINT64_C(0x3333333333333333);
    const uint64_t nibbles = UINT64_C(0x0f0f0f0f0f0f0f0f);
    word = (word & bits) << 1 | (word >> 1 & bits);
    word = (word & pairs) << 2 | (word >> 2 & pairs);
    return (word & nibbles) << 4 | (word >> 4 & nibbles);
}

/* Reverses a value of 1 to 16 bits. */
static ALWAYS_INLINE unsigned reverse_bits(unsigned value, unsigned width)
{
    const unsigned mirrored = (unsigned)word_mirror(value);
    return ((mirrored & 0xff) << 8 | mirrored >> 8) >> (16 - width);
}

#endif
