/* Telling UTF-8 characters from other bytes, whatever the locale. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_SIZE = 4 };

static inline bool utf8_is_continuation(char byte)
{
    return ((uint8_t)byte & 0xc0) == 0x80;
}

/*
 * Reads the character that starts the `size` bytes, of which there is at least one, and returns its
 * size. Returns 0 if there is none: an overlong form, a surrogate or a sequence that is cut short.
 */
static inline size_t utf8_read(const char *text, size_t size, uint32_t *point)
{
    const uint8_t first = (uint8_t)text[0];
    *point = first;
    if (first < 0x80)
        return 1;
    const size_t needed = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (first < 0xc2 || first > 0xf4 || size < needed)
        return 0;
    *point &= 0x7fU >> needed;
    for (size_t i = 1; i < needed; i++) {
        if (!utf8_is_continuation(text[i]))
            return 0;
        *point = *point << 6 | ((uint8_t)text[i] & 0x3fU);
    }
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const bool is_surrogate = *point >= 0xd800 && *point <= 0xdfff;
    return *point >= least[needed] && *point <= 0x10ffff && !is_surrogate ? needed : 0;
}

#endif
