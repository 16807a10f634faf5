/* The one step behind every hash and made-up name here. Not for secrets. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include "base/compiler.h"

/* One to one, and each input bit sways every output bit. The constants are SplitMix64's. */
static inline uint64_t hash_mix(uint64_t value)
{
    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

#endif
