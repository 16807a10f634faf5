/* Unaligned little-endian words, and what else the kernels do to one word. */
#ifndef CODEC_BITS_WORD_H
#define CODEC_BITS_WORD_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/compiler.h"

/* A word loaded at any bit offset, or stored after a partial byte, has room for this many bits. */
enum { WORD_BITS = 56 };

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__

static ALWAYS_INLINE uint64_t word_load(const uint8_t *from)
{
    uint64_t word = 0;
    memcpy(&word, from, sizeof word);
    return word;
}

static ALWAYS_INLINE void word_store(uint8_t *to, uint64_t word)
{
    memcpy(to, &word, sizeof word);
}

#else

static ALWAYS_INLINE uint64_t word_load(const uint8_t *from)
{
    uint64_t word = 0;
    UNROLLED
    for (unsigned i = 0; i < sizeof word; i++)
        word |= (uint64_t)from[i] << (8 * i);
    return word;
}

static ALWAYS_INLINE void word_store(uint8_t *to, uint64_t word)
{
    UNROLLED
    for (unsigned i = 0; i < sizeof word; i++)
        to[i] = (uint8_t)(word >> (8 * i));
}

#endif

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
