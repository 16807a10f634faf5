/* What is wrong with a numeric piece, and at which of its bytes. */
#ifndef NUMERIC_FAULT_H
#define NUMERIC_FAULT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "codec/bits/word.h"

struct numeric_fault {
    size_t at;
    char text[128];
};

void fault_set(struct numeric_fault *fault, size_t at, const char *field, uint64_t found,
               uint64_t least, uint64_t most);

/* Fills in a fault that is no matter of a range, and returns false. */
bool fault_refuse(struct numeric_fault *fault, size_t at, const char *text);

/* Whether a field is within its range. If not, this fills in the fault. */
static inline bool fault_check(struct numeric_fault *fault, size_t at, const char *field,
                               uint64_t found, uint64_t least, uint64_t most)
{
    if (found >= least && found <= most)
        return true;
    fault_set(fault, at, field, found, least, most);
    return false;
}

/* The bytes of a header, which may not all have come yet. */
struct header_part {
    const uint8_t *bytes;
    size_t size;
    struct numeric_fault *fault;
};

/* A little-endian field of `size` bytes; or 0 if it has yet to come. */
static ALWAYS_INLINE uint64_t field_load(struct header_part part, size_t at, unsigned size)
{
    return at + size <= part.size ? number_load(part.bytes + at, size) : 0;
}

/* As fault_check, but a field that has yet to come passes. */
static ALWAYS_INLINE bool field_check(struct header_part part, size_t at, unsigned size,
                                      const char *field, uint64_t least, uint64_t most)
{
    return at + size > part.size ||
           fault_check(part.fault, at, field, field_load(part, at, size), least, most);
}

#endif
