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
