#include "table/import/name.h"

#include "base/utf16.h"
#include "huffman/label.h"
#include "table/import/weight.h"

#define TOO_LONG "is over 4,096 bytes"

size_t string_opener_size(const char *text)
{
    const size_t prefix = *text == 'b';
    return text[prefix] == '"' || text[prefix] == '\'' ? prefix + 1 : 0;
}

const char *string_end(const char *quote)
{
    const char *at = quote + 1;
    for (bool is_escaped = false; *at && *at != '\r' && *at != '\n'; at++) {
        if (*at == *quote && !is_escaped)
            break;
        is_escaped = *at == '\\' && !is_escaped;
    }
    return at;
}

enum escapes string_escapes(const char *text)
{
    return *text == '\'' ? PYTHON_ESCAPES : STRING_ESCAPES;
}

/* Reads an escape that gives a Unicode character's number. Returns its size, or 0. */
static size_t read_point(const char *text, enum escapes escapes, uint32_t *point)
{
    const bool is_short = text[1] == 'x' && escapes == PYTHON_ESCAPES;
    const size_t size = text[1] == 'U' ? 8 : text[1] == 'u' ? 4 : is_short ? 2 : 0;
    *point = 0;
    for (size_t i = 0; i < size; i++) {
        const char digit = text[2 + i];
        if (!is_one_of(digit, HEX_DIGITS))
            return 0;
        *point =
            *point << 4 | (uint32_t)(is_digit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10);
    }
    return size > 0 && *point <= 0x10ffff ? 2 + size : 0;
}

/* JSON writes a character from 0x10000 up as two escapes, which are its units in UTF-16. */
static char *put_point(char *to, struct utf16 *utf16, uint32_t point)
{
    if (point >= 0x10000) {
        to = put_point(to, utf16, 0xd800 + ((point - 0x10000) >> 10));
        point = 0xdc00 + (point & 0x3ff);
    }
    return to + utf16_convert(utf16, (uint8_t[]){(uint8_t)(point >> 8), (uint8_t)point}, 2, to);
}

char *string_decode(char *to, const char *from, const char *end, enum escapes escapes)
{
    static const char letters[] = "abfv/", controls[] = "\a\b\f\v/";
    struct utf16 utf16 = {.big_endian = true};
    while (from < end) {
        uint32_t point = 0;
        const size_t size = *from == '\\' ? read_point(from, escapes, &point) : 0;
        if (size > 0) {
            to = put_point(to, &utf16, point);
            from += size;
        } else if (*from != '\\') {
            *to++ = *from++;
        } else if (is_one_of(from[1], letters)) {
            *to++ = controls[strchr(letters, from[1]) - letters];
            from += 2;
        } else if (!unescape_byte(&from, (uint8_t *)to++)) {
            return NULL;
        }
    }
    return utf16.invalid || utf16.held_size > 0 ? NULL : to;
}

static char *decode_byte_list(char *to, const char *list)
{
    for (list++; *list != ']'; list += strspn(list, ", \t\r\n")) {
        uint64_t byte = 0;
        list = decimal_read(list + strspn(list, " \t\r\n"), &byte);
        if (!list || byte >= BYTE_VALUES)
            return NULL;
        *to++ = (char)byte;
    }
    return to;
}

const char *name_read(struct symbol_name *name, char room[NAME_TEXT_MAX_SIZE], struct field field)
{
    const size_t size = strlen(field.text);
    *name = (struct symbol_name){field.text, size};
    if (size == 0)
        return "is missing; write a space as ' '";
    if (size == 2 && strcmp(field.text, END_SYMBOL_SPELLING) == 0) {
        *name = END_SYMBOL_NAME;
        return NULL;
    }
    if (size > NAME_TEXT_MAX_SIZE)
        return TOO_LONG;
    const bool has_escape =
        field.escapes != NO_ESCAPES && size > 1 && memchr(field.text, '\\', size);
    if (has_escape && field.escapes == TABLE_ESCAPES)
        return spelling_read(name, room, field.text, size);
    if (has_escape || field.escapes == BYTE_LIST) {
        const char *const end =
            field.escapes == BYTE_LIST
                ? decode_byte_list(room, field.text)
                : string_decode(room, field.text, field.text + size, field.escapes);
        if (!end)
            return field.escapes == BYTE_LIST ? "is a list, but not of bytes"
                                              : "has an unknown escape; write a backslash as \\\\";
        *name = (struct symbol_name){room, (size_t)(end - room)};
    }
    return name->size == 0 ? "is empty" : name->size > SYMBOL_NAME_MAX_SIZE ? TOO_LONG : NULL;
}
