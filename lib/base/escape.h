/*
 * Names are any bytes, but tables, listings and messages are lines of text. One escaping serves
 * them all, whatever the locale: \\, \t, \n, \r, and \xHH for other control characters, for bytes
 * that are not UTF-8 and for a space at either end.
 */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/utf8.h"

enum {
    ESCAPE_MAX_SIZE = 4, /* what one byte can become */
    SHOWN_SIZE = 4200,   /* room for a name in a message */
};

/*
 * The size of the character that starts the text, if it needs no escape; otherwise 0. It looks at
 * no more than `size` bytes, nor past a NUL. Some terminals obey the controls from U+0080 to
 * U+009F.
 */
static inline size_t printable_size(const char *text, size_t size)
{
    uint32_t point = 0;
    size = utf8_read(text, size, &point);
    const bool is_control = point < ' ' || (point >= 0x7f && point < 0xa0);
    return is_control || point == '\\' ? 0 : size;
}

/* Writes the escape for one byte, unterminated, and returns its size. */
size_t escape_byte(char to[ESCAPE_MAX_SIZE], uint8_t byte);

/*
 * Escapes the text into `to`, terminates it and returns it. `room` must be at least 8. If the text
 * does not fit, it ends in "...".
 */
char *escape(char *to, size_t room, const char *text);

/* The escaped text, valid to the end of the enclosing block. */
#define SHOWN(text) escape((char[SHOWN_SIZE]){0}, SHOWN_SIZE, text)

/* Reads one byte, escaped or not, and moves `*text` past it. False for an unknown escape. */
bool unescape_byte(const char **text, uint8_t *byte);

enum unescaped { UNESCAPED, UNKNOWN_ESCAPE, ESCAPED_NUL };

/* Undoes the escaping of a name, in place. After a failure the text is garbled. */
enum unescaped unescape(char *text);

#endif
