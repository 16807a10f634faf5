#include "plain/reader.h"

#include "plain/coder.h"

enum { NAME_END = 256, MORE = 257, END = 258, LONGEST_NAME = 4096, TRAILER = 21 };

static const char magic[] = "\xff\xffHUFCRC";
static struct plain_code code;

static bool read_field(struct plain_bits *bits, const struct dialect *dialect, unsigned *value)
{
    *value = 0;
    for (unsigned i = 0; i < 9; i++) {
        const int bit = plain_take_bit(bits);
        if (bit < 0)
            return false;
        *value |= (unsigned)bit << (dialect->high_bit_first ? 8 - i : i);
    }
    return true;
}

static bool read_header(struct plain_bits *bits, const struct dialect *dialect)
{
    unsigned count = 0;
    unsigned symbols[PLAIN_SYMBOLS] = {0};
    unsigned lengths[PLAIN_SYMBOLS] = {0};
    bool seen[512] = {false};
    if (!read_field(bits, dialect, &count) || count > PLAIN_SYMBOLS)
        return false;
    for (unsigned i = 0; i < count; i++) {
        if (!read_field(bits, dialect, &symbols[i]))
            return false;
        symbols[i] -= symbols[i] >= 384 ? 256 : 0;
        if (symbols[i] > END || seen[symbols[i]])
            return false;
        seen[symbols[i]] = true;
    }
    for (unsigned length = 1, placed = 0, more = 0; placed < count; length++) {
        if (length > 258 || !read_field(bits, dialect, &more) || placed + more > count)
            return false;
        while (more-- > 0)
            lengths[placed++] = length;
    }
    return plain_code_init(&code, symbols, lengths, count) && code.complete && seen[NAME_END] &&
           (seen[MORE] || seen[END]);
}

/* Returns what ended the bytes. */
static int read_bytes(struct plain_bits *bits, struct buffer *bytes)
{
    for (;;) {
        const int symbol = plain_decode(&code, bits);
        if (symbol < 0 || symbol > 255)
            return symbol;
        buffer_add(bytes, &(uint8_t){(uint8_t)symbol}, 1);
    }
}

/* Returns the terminator, or something else if the member is not sound. */
static int read_member(struct plain_bits *bits, bool txt, struct buffer *text,
                       struct buffer *transcript)
{
    text->size = 0;
    const bool ended = read_bytes(bits, text) == NAME_END;
    size_t name_size = txt ? 4 : text->size;
    while (txt && name_size <= text->size && memcmp(text->bytes + name_size - 4, ".txt", 4) != 0)
        name_size++;
    if (name_size > text->size || name_size > LONGEST_NAME ||
        (name_size > 0 && memchr(text->bytes, 0, name_size)))
        return PLAIN_NO_CODEWORD;

    int terminator = PLAIN_NO_CODEWORD;
    if (ended)
        terminator = txt ? plain_decode(&code, bits) : read_bytes(bits, text);
    const uint64_t size = text->size - name_size;
    buffer_add(transcript, text->bytes, name_size);
    buffer_add(transcript, "", 1);
    if (size > 0)
        buffer_add(transcript, text->bytes + name_size, (size_t)size);
    if (terminator == MORE || terminator == END)
        buffer_add(transcript, &size, sizeof size);
    return terminator;
}

static bool has_at(const struct buffer *input, size_t offset, const char *text)
{
    return offset + strlen(text) <= input->size &&
           memcmp(input->bytes + offset, text, strlen(text)) == 0;
}

static uint64_t little_endian(const uint8_t *bytes, unsigned size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

/* What the trailer before an archive says. */
struct link {
    bool is_chained;
    uint32_t crc;
};

static bool pass_trailer(const struct buffer *input, size_t start, size_t *end, struct link *link)
{
    if (!has_at(input, *end, magic)) {
        for (size_t back = 1; back <= TRAILER && back <= *end - start; back++)
            if (has_at(input, *end - back, magic))
                return false;
        return !link->is_chained;
    }
    const uint8_t *const trailer = buffer_bytes(input) + *end;
    const size_t length = *end - start;
    *end += TRAILER;
    if (*end > input->size || (trailer[8] != 1 && trailer[8] != 2))
        return false;
    link->crc = plain_crc32c(link->is_chained ? link->crc : 0, trailer - length, length);
    link->is_chained = trailer[8] == 2;
    return little_endian(trailer + 9, 8) == length && little_endian(trailer + 17, 4) == link->crc;
}

/* Moves `*offset` over filler, to a header that it reads or to the end. */
static bool pass_filler(struct plain_bits *bits, const struct dialect *dialect, size_t *offset)
{
    const struct buffer *const input = &bits->bytes;
    for (int line_ends = 0; *offset < input->size; ++*offset) {
        bits->position = 8 * *offset;
        if (read_header(bits, dialect))
            break;
        *offset += has_at(input, *offset, "\r\n");
        if (input->bytes[*offset] != 0 && (input->bytes[*offset] != '\n' || line_ends++ > 0))
            return false;
    }
    return true;
}

bool plain_transcribe(const uint8_t *archive, size_t size, const struct dialect *dialect,
                      struct buffer *transcript)
{
    struct plain_bits bits = {{(char *)archive, size, size}, .from_bit_7 = dialect->mirrored};
    struct buffer text = {0};
    struct link link = {0};
    bool ok = read_header(&bits, dialect);
    for (size_t start = 0; ok && start < size;) {
        const int terminator = read_member(&bits, dialect->txt, &text, transcript);
        if (terminator == END) {
            size_t end = (bits.position + 7) / 8;
            ok = pass_trailer(&bits.bytes, start, &end, &link);
            bits.position = 8 * end;
            ok = ok && (link.is_chained ? read_header(&bits, dialect)
                                        : pass_filler(&bits, dialect, &end));
            start = end;
        } else {
            ok = terminator == MORE && read_header(&bits, dialect);
        }
    }
    buffer_free(&text);
    return ok;
}
