#include "view/code_lists.h"

#include "base/decimal.h"
#include "huffman/label.h"

enum { JSON_BYTE_ROOM = sizeof "\\u0000" - 1 }; /* what one byte of a name can become */

/* Returns the string's end, or NULL if the name is not UTF-8. */
static char *write_string(char *to, struct symbol_name name)
{
    *to++ = '"';
    for (size_t done = 0; done < name.size;) {
        const char *const text = name.bytes + done;
        uint32_t point = 0;
        const size_t size = utf8_read(text, name.size - done, &point);
        if (size == 0)
            return NULL;
        done += size;

        static const char escaped[] = "\"\\\n\r\t", letters[] = "\"\\nrt";
        const char *const lettered = memchr(escaped, *text, sizeof escaped - 1);
        const bool ends_javascript_line = point == 0x2028 || point == 0x2029;
        if (lettered) {
            *to++ = '\\';
            *to++ = letters[lettered - escaped];
        } else if (printable_size(text, size) == 0 || ends_javascript_line) {
            to = digits_write(stpcpy(to, "\\u"), point, 16, 4);
        } else {
            memcpy(to, text, size);
            to += size;
        }
    }
    *to++ = '"';
    return to;
}

static char *write_byte_values(char *to, struct symbol_name name)
{
    for (size_t i = 0; i < name.size; i++)
        to = decimal_write(stpcpy(to, i == 0 ? "[" : ", "), (uint8_t)name.bytes[i]);
    return stpcpy(to, "]");
}

static char *write_symbol(char *to, const struct alphabet *alphabet, uint32_t symbol)
{
    if (!alphabet)
        return decimal_write(to, symbol);
    const struct symbol_name name = alphabet_name(alphabet, symbol);
    if (name.size == 0)
        return stpcpy(to, "null");
    char *const end = write_string(to, name);
    return end ? end : write_byte_values(to, name);
}

void json_list_write(struct output *output, const struct alphabet *alphabet,
                     const struct codebook *codebook)
{
    enum { ITEM_ROOM = JSON_BYTE_ROOM * SYMBOL_NAME_MAX_SIZE + CODE_MAX_LENGTH + 64 };
    output_text(output, "[");
    struct codeword word = {{0}};
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        const unsigned length = codebook->lengths[symbol];
        char *to = stpcpy(output_reserve(output, ITEM_ROOM), i > 0 ? ",\n" : "\n");
        to = write_symbol(stpcpy(to, "  {\"symbol\": "), alphabet, symbol);
        to = decimal_write(stpcpy(to, ", \"length\": "), length);
        to = codeword_write(stpcpy(to, ", \"code\": \""), &word, length);
        output_commit(output, stpcpy(to, "\"}"));
        codeword_advance(&word, length);
    }
    output_text(output, "\n]\n");
}

/* Where a symbol stands in a list of lengths, or NO_SYMBOL if it can have no place there. */
static uint32_t place_of(const struct alphabet *alphabet, uint32_t symbol)
{
    if (!alphabet)
        return symbol;
    int64_t value = 0;
    const bool is_integer = symbol_name_is_integer(alphabet_name(alphabet, symbol), &value);
    return is_integer && value >= 0 && value < ALPHABET_MAX_SIZE ? (uint32_t)value : NO_SYMBOL;
}

bool length_list_write(struct output *output, const struct alphabet *alphabet,
                       const struct codebook *codebook, const char *subject, struct error *error)
{
    const uint16_t *const lengths = codebook->lengths;
    for (uint32_t symbol = 0; symbol < codebook->symbol_count; symbol++)
        if (lengths[symbol] > 0 && place_of(alphabet, symbol) == NO_SYMBOL)
            return fail(error, subject,
                        "the symbol %s is not a number from 0 to 16,777,215, as --format=lengths "
                        "needs; --format=json takes any symbol",
                        SYMBOL_SHOWN(alphabet, symbol));

    uint32_t written = 0;
    for (uint32_t symbol = 0; symbol < codebook->symbol_count; symbol++) {
        if (lengths[symbol] == 0)
            continue;
        for (const uint32_t place = place_of(alphabet, symbol); written <= place; written++) {
            char *const to =
                stpcpy(output_reserve(output, 1 + DECIMAL_MAX_SIZE), written > 0 ? " " : "");
            output_commit(output, decimal_write(to, written == place ? lengths[symbol] : 0));
        }
    }
    output_text(output, "\n");
    return true;
}
