#include "base/escape.h"

#include <ctype.h>
#include <string.h>

static const char hex_digits[] = "0123456789abcdef";

/* The last three are read, for tables typed by hand, but never written. */
static const char escaped_bytes[] = {'\\', '\t', '\n', '\r', '\'', '"', '\0'};
static const char escape_letters[] = "\\tnr'\"0";
enum { WRITTEN_LETTERS = 4 };

size_t escape_byte(char to[ESCAPE_MAX_SIZE], uint8_t byte)
{
    const char *const lettered = memchr(escaped_bytes, byte, WRITTEN_LETTERS);
    to[0] = '\\';
    if (lettered) {
        to[1] = escape_letters[lettered - escaped_bytes];
        return 2;
    }
    to[1] = 'x';
    to[2] = hex_digits[byte >> 4];
    to[3] = hex_digits[byte & 15];
    return 4;
}

char *escape(char *to, size_t room, const char *text)
{
    static const char cut[] = "...";
    size_t used = 0;
    for (const char *next = text; *next;) {
        if (used + ESCAPE_MAX_SIZE + sizeof cut > room) {
            memcpy(to + used, cut, sizeof cut);
            return to;
        }
        if (*next > ' ' && *next < 0x7f && *next != '\\') {
            to[used++] = *next++;
            continue;
        }
        size_t size = printable_size(next, UTF8_MAX_SIZE);
        if (size == 0 || (*next == ' ' && (next == text || !next[1])))
            used += escape_byte(to + used, (uint8_t)*next++);
        else
            while (size-- > 0)
                to[used++] = *next++;
    }
    to[used] = '\0';
    return to;
}

static unsigned hex_value(char digit)
{
    return (unsigned)(strchr(hex_digits, tolower((uint8_t)digit)) - hex_digits);
}

bool unescape_byte(const char **text, uint8_t *byte)
{
    const char *const at = *text;
    if (at[0] != '\\') {
        *byte = (uint8_t)at[0];
        *text += 1;
    } else if (at[1] == 'x' && isxdigit((uint8_t)at[2]) && isxdigit((uint8_t)at[3])) {
        *byte = (uint8_t)(hex_value(at[2]) << 4 | hex_value(at[3]));
        *text += 4;
    } else {
        const char *const letter = at[1] ? strchr(escape_letters, at[1]) : NULL;
        if (!letter)
            return false;
        *byte = (uint8_t)escaped_bytes[letter - escape_letters];
        *text += 2;
    }
    return true;
}

enum unescaped unescape(char *text)
{
    text = strchr(text, '\\');
    if (!text)
        return UNESCAPED;
    for (const char *from = text; *from; text++) {
        uint8_t byte = 0;
        if (!unescape_byte(&from, &byte))
            return UNKNOWN_ESCAPE;
        if (byte == 0)
            return ESCAPED_NUL;
        *text = (char)byte;
    }
    *text = '\0';
    return UNESCAPED;
}
