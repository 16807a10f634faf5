#include "plain/coder.h"

static unsigned place(const struct plain_bits *bits, size_t index)
{
    return (unsigned)(bits->from_bit_7 ? 7 - index % 8 : index % 8);
}

void plain_put_bit(struct plain_bits *bits, bool bit)
{
    if (bits->count % 8 == 0)
        buffer_add(&bits->bytes, "", 1);
    buffer_bytes(&bits->bytes)[bits->count / 8] |= (uint8_t)(bit << place(bits, bits->count));
    bits->count++;
}

int plain_take_bit(struct plain_bits *bits)
{
    if (bits->position >= 8 * bits->bytes.size)
        return PLAIN_OUT_OF_BITS;
    const size_t index = bits->position++;
    return buffer_bytes(&bits->bytes)[index / 8] >> place(bits, index) & 1;
}

static int new_node(struct plain_code *code)
{
    code->children[code->nodes][0] = code->children[code->nodes][1] = 0;
    return code->nodes++;
}

static void insert(struct plain_code *code, unsigned symbol)
{
    int node = 0;
    const char *bit = code->words[symbol];
    for (; bit[1]; bit++) {
        if (code->children[node][*bit - '0'] == 0)
            code->children[node][*bit - '0'] = new_node(code);
        node = code->children[node][*bit - '0'];
    }
    code->children[node][*bit - '0'] = ~(int)symbol;
}

/* Adds one to a binary number. False if it was all ones. */
static bool add_one(char *word)
{
    size_t length = strlen(word);
    while (length > 0 && word[length - 1] == '1')
        word[--length] = '0';
    if (length > 0)
        word[length - 1] = '1';
    return length > 0;
}

bool plain_code_init(struct plain_code *code, const unsigned *symbols, const unsigned *lengths,
                     unsigned count)
{
    for (unsigned symbol = 0; symbol < PLAIN_SYMBOLS; symbol++)
        code->words[symbol][0] = '\0';
    code->nodes = 0;
    new_node(code);
    code->complete = false;

    char word[PLAIN_SYMBOLS + 1] = "";
    for (unsigned i = 0; i < count; i++) {
        if (code->complete)
            return false;
        for (size_t length = strlen(word); length < lengths[i]; length++)
            word[length] = '0';
        memcpy(code->words[symbols[i]], word, sizeof word);
        insert(code, symbols[i]);
        code->complete = !add_one(word);
    }
    return true;
}

void plain_encode(const struct plain_code *code, unsigned symbol, struct plain_bits *bits)
{
    REQUIRE(code->words[symbol][0]);
    for (const char *bit = code->words[symbol]; *bit; bit++)
        plain_put_bit(bits, *bit == '1');
}

int plain_decode(const struct plain_code *code, struct plain_bits *bits)
{
    for (int node = 0;;) {
        const int bit = plain_take_bit(bits);
        if (bit < 0)
            return bit;
        node = code->children[node][bit];
        if (node <= 0)
            return node < 0 ? ~node : PLAIN_NO_CODEWORD;
    }
}

uint32_t plain_crc32c(uint32_t crc, const uint8_t *bytes, size_t size)
{
    crc = ~crc;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        const bool feedback = (crc ^ (unsigned)bytes[bit / 8] >> bit % 8) & 1;
        crc = feedback ? crc >> 1 ^ 0x82f63b78 : crc >> 1;
    }
    return ~crc;
}

void plain_add_trailer(struct buffer *bytes, size_t start, unsigned version, uint32_t *crc)
{
    const uint64_t length = bytes->size - start;
    if (length > 0)
        *crc = plain_crc32c(*crc, buffer_bytes(bytes) + start, (size_t)length);
    buffer_add(bytes, "\xff\xffHUFCRC", 8);
    buffer_add(bytes, &(uint8_t){(uint8_t)version}, 1);
    for (unsigned i = 0; i < 12; i++)
        buffer_add(bytes, &(uint8_t){(uint8_t)(i < 8 ? length >> 8 * i : *crc >> 8 * (i - 8))}, 1);
}
