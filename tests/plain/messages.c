#include "plain/messages.h"

#include <ctype.h>
#include <stdio.h>

#include "codec/message/decoder.h"
#include "codec/message/encoder.h"
#include "huffman/label.h"

enum { NONE = -1 };

static struct plain_code plain;

static bool is_named(const struct message_case *sample)
{
    return sample->names.size > 0;
}

static bool make_codes(const struct message_case *sample, struct message_code *code)
{
    const struct alphabet *const alphabet = is_named(sample) ? &sample->names : NULL;
    unsigned symbols[PLAIN_SYMBOLS];
    unsigned lengths[PLAIN_SYMBOLS];
    unsigned count = 0;
    for (unsigned length = 1; length < PLAIN_SYMBOLS; length++) {
        for (unsigned symbol = 0; symbol < alphabet_size(alphabet); symbol++) {
            if (sample->lengths[symbol] == length) {
                symbols[count] = symbol;
                lengths[count++] = length;
            }
        }
    }
    if (count == 0 || !plain_code_init(&plain, symbols, lengths, count))
        return false;
    *code = (struct message_code){.alphabet = alphabet, .tokens = sample->tokens};
    REQUIRE(codebook_from_lengths(&code->codebook, sample->lengths, alphabet_size(alphabet)));
    return true;
}

/* The longest symbol with a codeword that the bytes start with. */
static int longest_match(const struct message_case *sample, const char *bytes, size_t size,
                         size_t *matched)
{
    int best = NONE;
    for (uint32_t symbol = 0; symbol < sample->names.size; symbol++) {
        const struct symbol_name name = alphabet_name(&sample->names, symbol);
        if (sample->lengths[symbol] > 0 && name.size <= size &&
            (best == NONE || name.size > *matched) && memcmp(name.bytes, bytes, name.size) == 0) {
            best = (int)symbol;
            *matched = name.size;
        }
    }
    return best;
}

static int end_symbol(const struct message_case *sample)
{
    size_t matched = 0;
    if (is_named(sample))
        return longest_match(sample, "", 0, &matched);
    return sample->lengths[ARCHIVE_END] > 0 ? ARCHIVE_END : NONE;
}

static int token_symbol(const struct message_case *sample, const char *token, size_t size)
{
    if (!is_named(sample)) {
        for (int symbol = 0; symbol < PLAIN_SYMBOLS; symbol++) {
            char digits[16];
            if ((size_t)snprintf(digits, sizeof digits, "%d", symbol) == size &&
                memcmp(digits, token, size) == 0 && sample->lengths[symbol] > 0)
                return symbol;
        }
        return NONE;
    }
    char bytes[SYMBOL_NAME_MAX_SIZE];
    struct symbol_name name;
    size_t matched = 0;
    if (spelling_read(&name, bytes, token, size))
        return NONE;
    const int symbol = longest_match(sample, name.bytes, name.size, &matched);
    return matched == name.size ? symbol : NONE;
}

/* Returns the offset at which no symbol fits, or else the size of the text. */
static size_t plain_pack(const struct message_case *sample, const struct buffer *text,
                         struct plain_bits *bits)
{
    const int end = end_symbol(sample);
    for (size_t at = 0; at < text->size;) {
        const char *const bytes = text->bytes + at;
        size_t size = 0;
        while (sample->tokens && at + size < text->size && !isspace((uint8_t)bytes[size]))
            size++;
        if (sample->tokens && size == 0) {
            at++;
            continue;
        }
        const int symbol = sample->tokens ? token_symbol(sample, bytes, size)
                                          : longest_match(sample, bytes, text->size - at, &size);
        if (symbol == NONE || symbol == end)
            return at;
        plain_encode(&plain, (unsigned)symbol, bits);
        at += size;
    }
    return text->size;
}

/* False if the padding holds a codeword. */
static bool plain_close(const struct message_case *sample, struct plain_bits *bits)
{
    const int end = end_symbol(sample);
    if (end != NONE)
        plain_encode(&plain, (unsigned)end, bits);
    bits->position = bits->count;
    while (bits->count % 8 != 0)
        plain_put_bit(bits, end == NONE);
    return end != NONE || plain_decode(&plain, bits) < 0;
}

static void add_text(const struct message_case *sample, uint32_t symbol, struct buffer *text)
{
    char spelling[SPELLING_SIZE];
    const struct symbol_name name = is_named(sample)
                                        ? alphabet_name(&sample->names, symbol)
                                        : (struct symbol_name){&(char){(char)symbol}, 1};
    if (!sample->tokens) {
        buffer_add(text, name.bytes, name.size);
        return;
    }
    if (is_named(sample))
        spelling_write(spelling, name);
    else
        snprintf(spelling, sizeof spelling, "%u", symbol);
    buffer_add(text, spelling, strlen(spelling));
    buffer_add(text, "\n", 1);
}

/* False at damage, with the position at its start. */
static bool plain_unpack(const struct message_case *sample, struct plain_bits *bits,
                         struct buffer *text)
{
    const int end = end_symbol(sample);
    const int limit = is_named(sample) || sample->tokens ? PLAIN_SYMBOLS : BYTE_VALUES;
    size_t start = 0;
    int symbol = plain_decode(&plain, bits);
    for (; symbol >= 0 && symbol != end && symbol < limit; symbol = plain_decode(&plain, bits)) {
        add_text(sample, (uint32_t)symbol, text);
        start = bits->position;
    }
    if (symbol >= 0 && symbol == end)
        return true;
    bool is_padding = end == NONE && symbol < 0 && bits->count - start < 8;
    for (bits->position = start; is_padding && bits->position < bits->count;)
        is_padding = plain_take_bit(bits) == 1;
    bits->position = start;
    return is_padding;
}

static void open_source(const struct message_case *sample, struct source *source,
                        const struct buffer *bytes)
{
    const int fd = sample->piped ? pipe_holding(bytes) : file_holding(bytes->bytes, bytes->size);
    REQUIRE(source_init(source, fd, "input", BIT_READER_WINDOW, &(struct error){0}));
}

static void close_source(const struct message_case *sample, struct source *source)
{
    source_free(source);
    if (sample->piped)
        pipe_finish(source->fd);
}

void check_message_unpacking(const struct message_case *sample, const struct buffer *packed)
{
    static struct bit_reader reader;
    struct message_code code;
    if (!make_codes(sample, &code))
        return;
    struct plain_bits bits = {*packed, 8 * packed->size, 0, sample->mirrored};
    struct buffer expected = {0};
    const bool is_sound = plain_unpack(sample, &bits, &expected);

    struct source source;
    open_source(sample, &source, packed);
    bit_reader_init(&reader, &source);
    bit_reader_mirror(&reader, sample->mirrored);
    struct message_decoder *const decoder = message_decoder_new(code);
    struct buffer text = {0};
    struct message_damage damage;
    uint64_t size = 0;
    REQUIRE(decoder && message_decode(decoder, &reader, buffer_sink(&text), &size, &damage,
                                      &(struct error){0}));
    REQUIRE(buffer_equals(&text, &expected) && size == text.size);
    REQUIRE(is_sound == !damage.cause);
    REQUIRE(bits.position == (is_sound ? bit_reader_tell(&reader) : damage.bit));
    close_source(sample, &source);
    message_decoder_free(decoder);
    codebook_free(&code.codebook);
    buffer_free(&text);
    buffer_free(&expected);
}

/* Returns whether the text could be packed. */
static bool compare_packing(const struct message_case *sample, struct message_encoder *encoder,
                            struct source *source, const struct buffer *text, struct buffer *packed)
{
    static struct bit_writer writer;
    static struct error error;
    struct encoded result;
    bit_writer_init(&writer, buffer_sink(packed), sample->mirrored);
    struct plain_bits bits = {.from_bit_7 = sample->mirrored};
    const size_t taken = plain_pack(sample, text, &bits);
    bool ok = message_encode(encoder, source, &writer, &result, &error);
    REQUIRE(ok == (taken == text->size) && ok == !result.stuck);
    if (ok) {
        ok = message_encode_end(encoder, &writer.cursor) ||
             message_pad(message_encoder_code(encoder), &writer.cursor, "input", &error);
        bit_cursor_align(&writer.cursor);
        REQUIRE(ok == plain_close(sample, &bits) && result.size == text->size);
        REQUIRE(bit_writer_flush(&writer, &error) && (!ok || buffer_equals(packed, &bits.bytes)));
    } else {
        char place[48];
        snprintf(place, sizeof place, " at offset %zu%c", taken, sample->tokens ? ' ' : ',');
        REQUIRE(strstr(error.text, place) && !strchr(error.text, '\n'));
    }
    buffer_free(&bits.bytes);
    return ok;
}

void check_message_packing(const struct message_case *sample, const struct buffer *text)
{
    struct message_code code;
    if (!(is_named(sample) || sample->tokens) || !make_codes(sample, &code))
        return;
    struct message_encoder *const encoder = message_encoder_new(code);
    REQUIRE(encoder);
    struct source source;
    struct buffer packed = {0};
    open_source(sample, &source, text);
    const bool is_packed = compare_packing(sample, encoder, &source, text, &packed);
    close_source(sample, &source);
    if (is_packed)
        check_message_unpacking(sample, &packed);
    message_encoder_free(encoder);
    codebook_free(&code.codebook);
    buffer_free(&packed);
}
