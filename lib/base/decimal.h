/* Whole numbers to and from text, mostly decimal, quicker than stdio. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DECIMAL_MAX_SIZE = 20 };

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Writes the digits, unterminated, and returns their end. */
static inline char *decimal_write(char *to, uint64_t value)
{
    char *end = to + 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        end++;
    for (char *digit = end; digit > to; value /= 10)
        *--digit = (char)('0' + value % 10);
    return end;
}

/* Reads the digits at `text` and returns their end, or NULL if there are none or too many. */
static inline const char *decimal_read(const char *text, uint64_t *value)
{
    if (!is_digit(*text))
        return NULL;
    uint64_t sum = 0;
    for (; is_digit(*text); text++) {
        const unsigned digit = (unsigned)(*text - '0');
        if (sum >= UINT64_MAX / 10 && (sum > UINT64_MAX / 10 || digit > UINT64_MAX % 10))
            return NULL;
        sum = sum * 10 + digit;
    }
    *value = sum;
    return text;
}

/* Like decimal_write and decimal_read, for exactly `width` digits in a base up to 16. */
static inline char *digits_write(char *to, uint32_t value, unsigned base, unsigned width)
{
    for (char *digit = to + width; digit > to; value /= base)
        *--digit = "0123456789abcdef"[value % base];
    return to + width;
}

static inline const char *digits_read(const char *text, uint32_t *value, unsigned base,
                                      unsigned width)
{
    for (*value = 0; width > 0; width--, text++) {
        /* With no branch on the kind of digit, which in a checksum cannot be predicted. */
        const unsigned code = (uint8_t)*text;
        const unsigned digit = (code & 15) + 9 * (code >> 6);
        if (digit >= base || (uint8_t) "0123456789abcdef"[digit] != code)
            return NULL;
        *value = *value * base + digit;
    }
    return text;
}

#endif
