#include "huffman/label.h"

#include <string.h>

#include "base/escape.h"

char *label_write(char to[LABEL_SIZE], unsigned symbol)
{
    static const char *const services[] = {"FILENAME_END", "ONE_MORE_FILE", "ARCHIVE_END"};
    if (symbol >= BYTE_VALUES)
        return stpcpy(to, services[symbol - BYTE_VALUES]);

    *to++ = '\'';
    if (symbol == '\'')
        *to++ = '\\';
    if (symbol > ' ' && symbol <= '~' && symbol != '\\')
        *to++ = (char)symbol;
    else
        to += escape_byte(to, (uint8_t)symbol);
    *to++ = '\'';
    *to = '\0';
    return to;
}

const char *label_text(char to[LABEL_SIZE], unsigned symbol)
{
    label_write(to, symbol);
    return to;
}

/* A reader takes a line's leading # for a comment, and drops a byte-order mark there. */
static bool would_spoil_line(struct symbol_name name)
{
    enum { BYTE_ORDER_MARK = 0xfeff };
    uint32_t point = 0;
    return utf8_read(name.bytes, name.size, &point) > 0 &&
           (point == '#' || point == BYTE_ORDER_MARK);
}

char *spelling_write(char to[SPELLING_SIZE], struct symbol_name name)
{
    if (name.size == 0)
        return stpcpy(to, END_SYMBOL_SPELLING);
    for (size_t done = 0; done < name.size;) {
        const char byte = name.bytes[done];
        if (byte > '#' && byte <= '~' && byte != '\\') {
            *to++ = name.bytes[done++];
            continue;
        }
        const bool is_reserved = byte == ' ' || (done == 0 && would_spoil_line(name));
        size_t size = is_reserved ? 0 : printable_size(name.bytes + done, name.size - done);
        if (size == 0)
            to += escape_byte(to, (uint8_t)name.bytes[done++]);
        for (; size > 0; size--)
            *to++ = name.bytes[done++];
    }
    *to = '\0';
    return to;
}

const char *spelling_read(struct symbol_name *name, char to[SYMBOL_NAME_MAX_SIZE], const char *text,
                          size_t size)
{
    *name = (struct symbol_name){to, 0};
    if (size == 0)
        return "is empty";
    if (size == strlen(END_SYMBOL_SPELLING) && memcmp(text, END_SYMBOL_SPELLING, size) == 0)
        return NULL;
    for (const char *const end = text + size; text < end;) {
        if (name->size == SYMBOL_NAME_MAX_SIZE)
            return "is over 4,096 bytes";
        if (*text != '\\') {
            to[name->size++] = *text++;
            continue;
        }
        /* The text need not be terminated, so the escape is read from a copy that is. */
        char escaped[ESCAPE_MAX_SIZE + 1] = {0};
        memcpy(escaped, text, MIN((size_t)(end - text), ESCAPE_MAX_SIZE));
        const char *rest = escaped;
        if (!unescape_byte(&rest, (uint8_t *)&to[name->size++]))
            return "has an unknown escape; write a backslash as \\\\";
        text += rest - escaped;
    }
    return NULL;
}

char *symbol_write(char to[SPELLING_SIZE], const struct alphabet *alphabet, uint32_t symbol)
{
    return alphabet ? spelling_write(to, alphabet_name(alphabet, symbol)) : label_write(to, symbol);
}

const char *spelling_shown(char to[SYMBOL_SHOWN_SIZE], struct symbol_name name)
{
    static const char cut[] = "...";
    char whole[SPELLING_SIZE];
    size_t size = (size_t)(spelling_write(whole, name) - whole);
    if (size >= SYMBOL_SHOWN_SIZE) {
        size = SYMBOL_SHOWN_SIZE - sizeof cut;
        while (utf8_is_continuation(whole[size]))
            size--;
        memcpy(whole + size, cut, sizeof cut);
    }
    stpcpy(to, whole);
    return to;
}

const char *symbol_shown(char to[SYMBOL_SHOWN_SIZE], const struct alphabet *alphabet,
                         uint32_t symbol)
{
    return alphabet ? spelling_shown(to, alphabet_name(alphabet, symbol)) : label_text(to, symbol);
}
