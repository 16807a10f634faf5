#include "view/c_header.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/decimal.h"

#define SMALL_LETTERS "abcdefghijklmnopqrstuvwxyz"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum {
    WORD_MAX_BITS = 32,
    STRING_MAX_SIZE = 4095, /* that every C99 compiler must take */
    LINE_WIDTH = 80,
    ITEM_ROOM = C_PREFIX_MAX_SIZE + 32,
};

/* In these texts, @ stands for the prefix and $ for the prefix in capitals. */

static const char opening[] =
    "/* A canonical Huffman code, written by huff-table. */\n"
    "#ifndef $_HUFFMAN_H\n"
    "#define $_HUFFMAN_H\n"
    "\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n"
    "\n";

static const char decoder_opening[] =
    "/*\n"
    " * Decodes the codeword that starts at bit *position, moves *position past it,\n"
    " * and returns its index in the arrays. If the bits end or fit no codeword, it\n"
    " * returns -1 and leaves *position alone. Each byte is read from its lowest bit,\n"
    " * or from its highest if $_HIGH_BIT_FIRST is defined.\n"
    " */\n"
    "#ifdef __GNUC__\n"
    "__attribute__((unused))\n"
    "#endif\n"
    "static inline long @_next(const uint8_t *bytes, size_t bit_count, size_t *position)\n"
    "{\n"
    "    long first = 0; /* the index of the first codeword of the current length */\n"
    "    long rank = 0;  /* the bits so far, less that codeword */\n"
    "    size_t at = *position;\n"
    "    (void)@_symbols, (void)@_lengths, (void)@_words; /* which may go unused */\n";

static const char closing[] =
    "    for (int i = 0; i < $_MAX_LENGTH && at < bit_count; i++, at++) {\n"
    "        const long count = @_counts[i];\n"
    "#ifdef $_HIGH_BIT_FIRST\n"
    "        rank = 2 * rank + ((bytes[at / 8] >> (7 - at % 8)) & 1);\n"
    "#else\n"
    "        rank = 2 * rank + ((bytes[at / 8] >> (at % 8)) & 1);\n"
    "#endif\n"
    "        if (rank < count) {\n"
    "            *position = at + 1;\n"
    "            return first + rank;\n"
    "        }\n"
    "        first += count;\n"
    "        rank -= count;\n"
    "        if (rank >= $_SYMBOL_COUNT - first)\n"
    "            break; /* too few codewords are left for one to start with these bits */\n"
    "    }\n"
    "    return -1;\n"
    "}\n"
    "\n"
    "#endif\n";

struct c_header {
    struct output *output;
    const struct alphabet *alphabet;
    const struct codebook *codebook;
    const char *prefix;
    char capitals[C_PREFIX_MAX_SIZE + 1];
    size_t column; /* within an array's line; 0 before its first item */
};

bool c_header_prefix_is_valid(const char *prefix)
{
    const size_t size = strspn(prefix, SMALL_LETTERS CAPITALS "0123456789_");
    return strspn(prefix, SMALL_LETTERS CAPITALS) > 0 && !prefix[size] && size <= C_PREFIX_MAX_SIZE;
}

static void write_text(const struct c_header *header, const char *text)
{
    for (; *text; text++) {
        if (*text == '@' || *text == '$')
            output_text(header->output, *text == '@' ? header->prefix : header->capitals);
        else
            output_write(header->output, text, 1);
    }
}

/* Firmware counts its bytes, so each array has the narrowest type that serves. */
static const char *type_for(uint32_t largest)
{
    if (largest <= UINT8_MAX)
        return "uint8_t";
    return largest <= UINT16_MAX ? "uint16_t" : "uint32_t";
}

static void begin_array(struct c_header *header, const char *type, const char *declarator)
{
    output_format(header->output, "static const %s ", type);
    write_text(header, declarator);
    output_text(header->output, " = {");
    header->column = 0;
}

static void end_array(const struct c_header *header)
{
    output_text(header->output, "\n};\n\n");
}

static void write_item(struct c_header *header, const char *text, size_t size)
{
    if (header->column == 0 || header->column + size + strlen(" ,") > LINE_WIDTH) {
        output_text(header->output, "\n   ");
        header->column = strlen("   ");
    }
    char *const to = output_reserve(header->output, size + strlen(" ,"));
    to[0] = ' ';
    memcpy(to + 1, text, size);
    to[1 + size] = ',';
    output_commit(header->output, to + size + strlen(" ,"));
    header->column += size + strlen(" ,");
}

static void write_number(struct c_header *header, uint32_t number)
{
    char digits[DECIMAL_MAX_SIZE];
    write_item(header, digits, (size_t)(decimal_write(digits, number) - digits));
}

/*
 * Writes a byte as it may stand between quotes of either kind, and returns the end. Any ? is
 * escaped for fear of trigraphs. Three octal digits end an escape, where hexadecimal ones would run
 * on.
 */
static char *write_character(char *to, char byte)
{
    static const char escaped[] = "\"'?\\\n\r\t", letters[] = "\"'?\\nrt";
    const char *const lettered = memchr(escaped, byte, sizeof escaped - 1);
    if (!lettered && byte >= ' ' && byte <= '~') {
        *to++ = byte;
        return to;
    }
    *to++ = '\\';
    if (!lettered)
        return digits_write(to, (uint8_t)byte, 8, 3);
    *to++ = letters[lettered - escaped];
    return to;
}

static struct symbol_name name_at(const struct c_header *header, uint32_t index)
{
    return alphabet_name(header->alphabet, header->codebook->symbols[index]);
}

static void write_long_name(struct c_header *header, uint32_t index)
{
    char item[ITEM_ROOM];
    snprintf(item, sizeof item, "@_long_%" PRIu32 "[]", index);
    begin_array(header, "char", item);
    const struct symbol_name name = name_at(header, index);
    for (size_t i = 0; i < name.size; i++) {
        const char *const end = stpcpy(write_character(stpcpy(item, "'"), name.bytes[i]), "'");
        write_item(header, item, (size_t)(end - item));
    }
    write_number(header, 0);
    end_array(header);
}

/* A string that is too long for a line goes on in another, which the compiler joins to it. */
static void write_string(struct output *output, struct symbol_name name)
{
    enum { PART_SIZE = LINE_WIDTH - 16 };
    size_t done = 0;
    while (done < name.size) {
        char *const start = output_reserve(output, LINE_WIDTH);
        char *to = stpcpy(start, done == 0 ? "\"" : "\n        \"");
        for (const char *const full = to + PART_SIZE; done < name.size && to < full; done++)
            to = write_character(to, name.bytes[done]);
        *to++ = '"';
        output_commit(output, to);
    }
}

static void write_names(struct c_header *header)
{
    const uint32_t count = header->codebook->size;
    size_t longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        longest = MAX(longest, name_at(header, i).size);
        if (name_at(header, i).size > STRING_MAX_SIZE)
            write_long_name(header, i);
    }

    write_text(header, "/* The symbols, in canonical order. NULL is the end symbol. */\n");
    begin_array(header, "char", "*const @_symbols[$_SYMBOL_COUNT]");
    for (uint32_t i = 0; i < count; i++) {
        const struct symbol_name name = name_at(header, i);
        output_text(header->output, "\n    ");
        if (name.size == 0)
            output_text(header->output, "NULL");
        else if (name.size > STRING_MAX_SIZE)
            output_format(header->output, "%s_long_%" PRIu32, header->prefix, i);
        else
            write_string(header->output, name);
        output_text(header->output, ",");
    }
    end_array(header);

    write_text(header, "/* Their sizes in bytes, since a symbol may hold a NUL. */\n");
    begin_array(header, type_for((uint32_t)longest), "@_sizes[$_SYMBOL_COUNT]");
    for (uint32_t i = 0; i < count; i++)
        write_number(header, (uint32_t)name_at(header, i).size);
    end_array(header);
}

static void write_numbers(struct c_header *header, const char *declarator, const uint32_t *numbers,
                          size_t count)
{
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = MAX(largest, numbers[i]);
    begin_array(header, type_for(largest), declarator);
    for (size_t i = 0; i < count; i++)
        write_number(header, numbers[i]);
    end_array(header);
}

static void write_codewords(struct c_header *header)
{
    const struct codebook *const codebook = header->codebook;
    write_text(header, "/* The length of each one's codeword. */\n");
    begin_array(header, "uint8_t", "@_lengths[$_SYMBOL_COUNT]");
    for (uint32_t i = 0; i < codebook->size; i++)
        write_number(header, codebook->lengths[codebook->symbols[i]]);
    end_array(header);

    write_text(header, "/* The codewords. The first bit of each is its highest. */\n");
    begin_array(header, type_for(UINT32_MAX >> (WORD_MAX_BITS - codebook->longest)),
                "@_words[$_SYMBOL_COUNT]");
    struct codeword word = {{0}};
    for (uint32_t i = 0; i < codebook->size; i++) {
        const unsigned length = codebook->lengths[codebook->symbols[i]];
        uint32_t value = 0;
        for (unsigned bit = 0; bit < length; bit++)
            value = value << 1 | codeword_bit(&word, bit);
        char item[ITEM_ROOM];
        const char *const end = digits_write(stpcpy(item, "0x"), value, 16, (length + 3) / 4);
        write_item(header, item, (size_t)(end - item));
        codeword_advance(&word, length);
    }
    end_array(header);
}

bool c_header_write(struct output *output, const struct alphabet *alphabet,
                    const struct codebook *codebook, const char *prefix, const char *subject,
                    struct error *error)
{
    if (codebook->size == 0)
        return fail(error, subject, "no symbol has a code, and C has no empty arrays");
    if (codebook->longest > WORD_MAX_BITS)
        return fail(error, subject,
                    "a codeword has %u bits, and the C header holds %d; make the code with "
                    "--max-length=%d",
                    codebook->longest, WORD_MAX_BITS, WORD_MAX_BITS);

    struct c_header header = {output, alphabet, codebook, prefix, {0}, 0};
    for (size_t i = 0; prefix[i]; i++) {
        const bool is_small = prefix[i] >= 'a' && prefix[i] <= 'z';
        header.capitals[i] = (char)(is_small ? prefix[i] - 'a' + 'A' : prefix[i]);
    }
    write_text(&header, opening);
    output_format(output, "#define %s_SYMBOL_COUNT %" PRIu32 "\n", header.capitals, codebook->size);
    output_format(output, "#define %s_MAX_LENGTH %u\n\n", header.capitals, codebook->longest);
    if (alphabet) {
        write_names(&header);
    } else {
        write_text(&header, "/* The symbols, in canonical order. */\n");
        write_numbers(&header, "@_symbols[$_SYMBOL_COUNT]", codebook->symbols, codebook->size);
    }
    write_codewords(&header);
    write_text(&header, "/* How many codewords have each length. The first is for length 1. */\n");
    write_numbers(&header, "@_counts[$_MAX_LENGTH]", codebook->per_length + 1, codebook->longest);
    write_text(&header, decoder_opening);
    if (alphabet)
        write_text(&header, "    (void)@_sizes;\n");
    write_text(&header, closing);
    return true;
}
