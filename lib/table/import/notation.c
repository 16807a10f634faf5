#include "table/import/notation.h"

#include <stdlib.h>
#include <strings.h>

#include "huffman/label.h"
#include "table/import/weight.h"

/* Whether the text is one byte, perhaps escaped, and then `ending`. */
static bool read_character(const char *text, const char *ending, uint64_t *symbol)
{
    uint8_t byte = (uint8_t)*text;
    if (byte == '\0')
        return false;
    const bool found =
        strcmp(text + 1, ending) == 0 || (unescape_byte(&text, &byte) && strcmp(text, ending) == 0);
    *symbol = byte;
    return found;
}

static bool read_name(const char *text, uint64_t *symbol)
{
    static const struct {
        const char *name;
        uint8_t byte;
    } names[] = {{"space", ' '},    {"sp", ' '},     {"blank", ' '},  {"\u2423", ' '},
                 {"пробел", ' '},   {"Пробел", ' '}, {"ПРОБЕЛ", ' '}, {"tab", '\t'},
                 {"newline", '\n'}, {"nl", '\n'},    {"lf", '\n'},    {"cr", '\r'},
                 {"nul", 0},        {"comma", ','}};
    const size_t bracketed = *text && strchr("<([", *text) && strchr(">)]", text[strlen(text) - 1]);
    const size_t size = strlen(text) - 2 * bracketed;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        *symbol = names[i].byte;
        if (strlen(names[i].name) == size &&
            strncasecmp(text + bracketed, names[i].name, size) == 0)
            return true;
    }
    for (unsigned service = BYTE_VALUES; service < SYMBOL_COUNT; service++) {
        *symbol = service;
        if (strcasecmp(text, LABEL(service)) == 0)
            return true;
    }
    return false;
}

static bool read_digits(const char *text, int base, uint64_t *symbol)
{
    if (!consists_of(text, base == 8 ? "01234567" : HEX_DIGITS))
        return false;
    *symbol = strtoull(text, NULL, base);
    return true;
}

static bool is_wide(const char *text)
{
    text += *text == '\'';
    if ((uint8_t)*text < 0xc2)
        return false;
    while ((*++text & 0xc0) == 0x80)
        continue;
    return !*text || strcmp(text, "'") == 0;
}

enum symbol_form symbol_read(struct field field, enum meaning notation, uint64_t *symbol)
{
    const char *const text = field.text;
    if (strncasecmp(text, "0x", 2) == 0 && read_digits(text + 2, 16, symbol))
        return FORM_SPELLED;
    if (notation == COLUMN_HEX || notation == COLUMN_OCTAL)
        return read_digits(text, notation == COLUMN_HEX ? 16 : 8, symbol) || read_name(text, symbol)
                   ? FORM_SPELLED
                   : FORM_NONE;
    if (notation != COLUMN_CHAR && whole_number_read(text, symbol))
        return FORM_NUMBER;
    if (read_character(text, "", symbol))
        return text[1] ? FORM_SPELLED : FORM_BARE;
    if ((*text == '\'' && read_character(text + 1, "'", symbol)) || read_name(text, symbol))
        return FORM_SPELLED;
    return is_wide(text) ? FORM_WIDE : FORM_NONE;
}

bool is_byte_symbol(struct field field, enum meaning notation)
{
    uint64_t symbol = 0;
    const enum symbol_form form = symbol_read(field, notation, &symbol);
    return form != FORM_NONE && form != FORM_WIDE && symbol < SYMBOL_COUNT;
}

bool od_symbol_read(const char *text, uint64_t *symbol)
{
    static const char letters[] = "abtnvfr"; /* for the bytes from 7 on */
    if (text[0] == '\\' && is_one_of(text[1], letters) && !text[2]) {
        *symbol = 7 + (uint64_t)(strchr(letters, text[1]) - letters);
        return true;
    }
    if (strlen(text) == 3)
        return read_digits(text, 8, symbol) && *symbol < BYTE_VALUES;
    return read_character(text, "", symbol);
}
