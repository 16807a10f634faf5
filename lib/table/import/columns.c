#include "table/import/columns.h"

#include <string.h>
#include <strings.h>

enum { WORD_SIZE = 48 };

bool columns_parse(struct columns *columns, const char *list)
{
    static const char *const names[] = {
        [COLUMN_SKIPPED] = "-",     [COLUMN_HEX] = "hex",       [COLUMN_OCTAL] = "octal",
        [COLUMN_LENGTH] = "length", [COLUMN_COUNT] = "count",   [COLUMN_CODEWORD] = "code",
        [COLUMN_CHAR] = "char",     [COLUMN_SYMBOL] = "symbol", [COLUMN_NAME] = "name"};
    for (columns->count = 0; columns->count < COLUMNS_MAX; list++) {
        const size_t size = strcspn(list, ",");
        size_t i = 0;
        while (i < COUNT_OF(names) &&
               !(names[i] && strlen(names[i]) == size && memcmp(names[i], list, size) == 0))
            i++;
        if (i == COUNT_OF(names))
            break;
        columns->each[columns->count++] = (enum meaning)i;
        list += size;
        if (!*list)
            return true;
    }
    return false;
}

bool columns_have(const struct columns *columns, unsigned set)
{
    for (size_t i = 0; columns && i < columns->count; i++)
        if (is_among(columns->each[i], set))
            return true;
    return false;
}

/* Each word is followed by a space, or by a star if it is a stem. */
static const char *const vocabulary[COLUMN_UNKNOWN] = {
    [COLUMN_SKIPPED] =
        "cum cumul*rank label name comment*note notes descr*накопл*ранг примеч*коммент*назван*",
    [COLUMN_HEX] = "hex*шестн*",
    [COLUMN_OCTAL] = "oct octal восьм*",
    [COLUMN_LENGTH] = "len length*depth длин*",
    [COLUMN_SHARE] = "% p pct percent*share prob*proportion relative доля процент*вероятн*относит*",
    [COLUMN_COUNT] = ("f w cnt count counts freq*weight*occur*times quantity qty amount tally "
                      "частот*кол колич*вес встреч*вхожд*повтор*"),
    [COLUMN_CODEWORD] = "codeword*word huffman encoding bin binary слово хаффман*двоичн*",
    [COLUMN_BYTE] = "byte ascii dec decimal ord codepoint байт байта десят*",
    [COLUMN_CODE] = "code codes код коды",
    [COLUMN_CHAR] = "ch chr char chars character*letter*digit*букв*знак*цифр*",
    [COLUMN_SYMBOL] = "sym symbol*key символ*",
    [COLUMN_BITS] = "bits nbits бит бита битов биты",
    [COLUMN_NUMBER] = "n num number val value total число значен*",
    [COLUMN_INDEX] = "# № no nr id idx index row номер ",
    [COLUMN_NAME] = "", /* only where the symbols have names: see heading_is_name */
};

static bool is_listed(const char *word, const char *list)
{
    for (size_t size = 0; *list; list += size + (list[size] != '\0')) {
        size = strcspn(list, " *");
        if (strncmp(word, list, size) == 0 && (list[size] == '*' || !word[size]))
            return true;
    }
    return false;
}

static bool is_word_byte(char c)
{
    return (uint8_t)c >= 0x80 || c == '%' || c == '#' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* Copies the next word in lower case, and returns what follows it. It is empty at the end. */
static const char *take_word(const char *text, char word[WORD_SIZE])
{
    while (*text && !is_word_byte(*text))
        text++;
    size_t size = 0;
    for (; is_word_byte(*text); text++)
        if (size + 1 < WORD_SIZE)
            word[size++] = (char)(*text >= 'A' && *text <= 'Z' ? *text | 0x20 : *text);
    word[size] = '\0';
    /* In UTF-8, the capitals of Russian are d0 90 to d0 af. */
    for (uint8_t *at = (uint8_t *)word; *at; at++) {
        if (at[0] != 0xd0 || at[1] < 0x90 || at[1] > 0xaf)
            continue;
        at[0] = at[1] < 0xa0 ? 0xd0 : 0xd1;
        at[1] = (uint8_t)(at[1] < 0xa0 ? at[1] + 0x20 : at[1] - 0x20);
    }
    return text;
}

enum meaning heading_meaning(const char *text)
{
    enum meaning result = COLUMN_UNKNOWN;
    if (strcasecmp(text, "n/a") == 0)
        return result;
    for (char word[WORD_SIZE]; (text = take_word(text, word), *word);)
        for (size_t meaning = 0; meaning < COUNT_OF(vocabulary); meaning++)
            if (is_listed(word, vocabulary[meaning]))
                result = heading_stronger(result, (enum meaning)meaning);
    return result;
}

bool heading_is_name(const char *text)
{
    char word[WORD_SIZE];
    take_word(text, word);
    return *word && is_listed(word,
                              "word words name names token*term terms op ops opcode*mnemonic*"
                              "instruction*слово слова имя назван*токен*команд*");
}

bool heading_is_total(const char *text)
{
    char word[WORD_SIZE];
    take_word(text, word);
    return *word && is_listed(word, "total*sum all grand итог*всего сумма \u03a3 \u2211 ");
}
