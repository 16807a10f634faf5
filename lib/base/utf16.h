/* From UTF-16, as Windows saves "Unicode text", to UTF-8. */
#ifndef BASE_UTF16_H
#define BASE_UTF16_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as all zeros but for the byte order. */
struct utf16 {
    bool big_endian;
    bool invalid; /* a surrogate lacked its partner */
    uint8_t held[4];
    size_t held_size; /* bytes of a character that is not whole yet */
};

/* Converts any part of a text and returns the new size, which is at most 2 * size + 4. */
size_t utf16_convert(struct utf16 *state, const uint8_t *from, size_t size, char *to);

#endif
