/*
 * A codeword is decoded to its rank, which is its place in the canonical order. With millions of
 * symbols, a table that had an entry for each codeword would not fit in any cache. But codewords of
 * one length are consecutive numbers. So the first INDEX_BITS bits nearly always tell a codeword's
 * length, and the rank of the first codeword that starts so. The remaining bits, read as a number,
 * are added to that rank.
 */
#include "codec/message/decoder.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "huffman/label.h"

enum {
    INDEX_BITS = 12,
    INDEX_COUNT = 1 << INDEX_BITS,
    QUICK_BITS = 2 * INDEX_BITS, /* the longest codeword that the tables serve */
    CODEWORD_MAX_SIZE = CODE_MAX_LENGTH / 8 + 2,
    SHORT_TEXT_SIZE = 32, /* a symbol's text of up to this size is copied without a branch */
    OUTPUT_SIZE = 128 * 1024,
};

#define NO_RANK UINT32_MAX

struct message_decoder {
    struct message_code code;
    uint32_t end_symbol;

    /* By the next INDEX_BITS bits. The length is 0 where they do not settle it. */
    uint8_t lengths[INDEX_COUNT];
    uint32_t first_ranks[INDEX_COUNT];
    uint16_t reversed[INDEX_COUNT]; /* those bits as a number whose first bit is the highest */

    /* What each symbol stands for, by rank, so that the common ones lie together. */
    struct buffer texts;
    size_t *starts; /* with one more, for the end of the last text */

    size_t buffered;
    char output[OUTPUT_SIZE + SPELLING_SIZE + SHORT_TEXT_SIZE];
};

static void fill_tables(struct message_decoder *decoder)
{
    const struct codebook *const codebook = &decoder->code.codebook;
    for (unsigned index = 0; index < INDEX_COUNT; index++)
        decoder->reversed[index] = (uint16_t)reverse_bits(index, INDEX_BITS);
    /* Filled out to QUICK_BITS, the codewords of one length are the numbers from start to end. */
    uint32_t start = 0;
    uint32_t rank = 0;
    for (unsigned length = 1; length <= MIN(codebook->longest, QUICK_BITS); length++) {
        const unsigned spare = QUICK_BITS - length;
        const uint32_t end = start + (codebook->per_length[length] << spare);
        for (uint32_t top = (start + INDEX_COUNT - 1) / INDEX_COUNT; top < end / INDEX_COUNT;
             top++) {
            const unsigned index = decoder->reversed[top];
            decoder->lengths[index] = (uint8_t)length;
            decoder->first_ranks[index] = rank + ((top * INDEX_COUNT - start) >> spare);
        }
        start = end;
        rank += codebook->per_length[length];
    }
}

/* Writes what a symbol stands for, and returns the end. A service symbol may stand for nothing. */
static char *write_text(char to[SPELLING_SIZE], const struct message_decoder *decoder,
                        uint32_t symbol)
{
    const struct alphabet *const alphabet = decoder->code.alphabet;
    if (symbol == decoder->end_symbol)
        return to;
    if (decoder->code.tokens) {
        to = alphabet ? spelling_write(to, alphabet_name(alphabet, symbol))
                      : decimal_write(to, symbol);
        *to = '\n';
        return to + 1;
    }
    if (!alphabet) {
        *to = (char)symbol;
        return to + (symbol < BYTE_VALUES);
    }
    const struct symbol_name name = alphabet_name(alphabet, symbol);
    memcpy(to, name.bytes, name.size);
    return to + name.size;
}

static bool fill_texts(struct message_decoder *decoder)
{
    const struct codebook *const codebook = &decoder->code.codebook;
    struct buffer *const texts = &decoder->texts;
    decoder->starts = calloc((size_t)codebook->size + 1, sizeof *decoder->starts);
    if (!decoder->starts)
        return false;
    for (uint32_t rank = 0; rank < codebook->size; rank++) {
        if (!buffer_reserve(texts, SPELLING_SIZE + SHORT_TEXT_SIZE))
            return false;
        const char *const end =
            write_text(texts->bytes + texts->size, decoder, codebook->symbols[rank]);
        texts->size = (size_t)(end - texts->bytes);
        decoder->starts[rank + 1] = texts->size;
    }
    return true;
}

struct message_decoder *message_decoder_new(struct message_code code)
{
    struct message_decoder *const decoder = calloc(1, sizeof *decoder);
    if (!decoder)
        return NULL;
    decoder->code = code;
    decoder->end_symbol = message_end_symbol(&code);
    fill_tables(decoder);
    if (fill_texts(decoder))
        return decoder;
    message_decoder_free(decoder);
    return NULL;
}

void message_decoder_free(struct message_decoder *decoder)
{
    if (!decoder)
        return;
    free(decoder->texts.bytes);
    free(decoder->starts);
    free(decoder);
}

bool message_decoder_is_endless(const struct message_decoder *decoder)
{
    return decoder->end_symbol == NO_SYMBOL;
}

/*
 * Decodes by the tables, until the output is full or the window nearly used up. It stops in front
 * of a codeword that the tables do not serve, and of a symbol that stands for nothing.
 */
static void decode_quickly(struct message_decoder *decoder, struct bit_reader *reader)
{
    const char *const texts = decoder->texts.bytes;
    const size_t *const starts = decoder->starts;
    const size_t limit = 8 * reader->size - MIN(8 * reader->size, QUICK_BITS);
    size_t position = reader->position;
    size_t buffered = decoder->buffered;
    while (position < limit && buffered < OUTPUT_SIZE) {
        const uint64_t bits = word_at_bit(reader->window, position);
        const unsigned length = decoder->lengths[bits % INDEX_COUNT];
        if (RARELY(length == 0))
            break;
        /* If the codeword is no longer than an index, the shift leaves nothing to add. */
        const uint32_t rest = decoder->reversed[(bits >> INDEX_BITS) % INDEX_COUNT];
        const size_t rank =
            decoder->first_ranks[bits % INDEX_COUNT] + (rest >> (QUICK_BITS - length));
        const size_t start = starts[rank];
        const size_t size = starts[rank + 1] - start;
        if (RARELY(size == 0))
            break;
        if (RARELY(size > SHORT_TEXT_SIZE))
            memcpy(decoder->output + buffered, texts + start, size);
        else
            memcpy(decoder->output + buffered, texts + start, SHORT_TEXT_SIZE);
        buffered += size;
        position += length;
    }
    reader->position = position;
    decoder->buffered = buffered;
}

/*
 * Reads a codeword of any length, bit by bit as decode_rare_symbol does, and moves past it. Returns
 * NO_RANK once the bits can be the start of no codeword.
 */
static uint32_t read_rank(const struct codebook *codebook, struct bit_reader *reader)
{
    uint32_t passed = 0;
    uint32_t beyond = 0;
    for (unsigned length = 1; passed + beyond < codebook->size; length++) {
        beyond = 2 * beyond + (uint32_t)(word_at_bit(reader->window, reader->position++) & 1);
        if (beyond < codebook->per_length[length])
            return passed + beyond;
        passed += codebook->per_length[length];
        beyond -= codebook->per_length[length];
    }
    return NO_RANK;
}

/* Whether all that is left of the input is up to seven 1 bits. */
static bool is_at_padding(const struct bit_reader *reader)
{
    const size_t left = 8 * reader->size - reader->position;
    return left < 8 &&
           word_low_bits(~word_at_bit(reader->window, reader->position), (unsigned)left) == 0;
}

/* Decodes one codeword with every check. Returns whether the message goes on after it. */
static bool decode_carefully(struct message_decoder *decoder, struct bit_reader *reader,
                             struct message_damage *damage)
{
    const size_t position = reader->position;
    const bool is_endless = message_decoder_is_endless(decoder);
    damage->bit = bit_reader_tell(reader);
    const uint32_t rank = read_rank(&decoder->code.codebook, reader);
    const bool is_cut = bit_reader_overran(reader);
    if (is_cut || rank == NO_RANK) {
        reader->position = position;
        if (is_endless && is_at_padding(reader))
            return false;
        if (!is_cut)
            damage->cause = "damaged, or the wrong table: some bits are no codeword";
        else if (is_endless)
            damage->cause =
                "the message is cut short, or has the wrong table: its last bits are "
                "no codeword, and no padding of up to seven 1 bits";
        else
            damage->cause =
                "the message is cut short, or has the wrong table: found its end, "
                "expected the end symbol";
        return false;
    }
    const size_t size = decoder->starts[rank + 1] - decoder->starts[rank];
    if (size == 0 && decoder->code.codebook.symbols[rank] != decoder->end_symbol)
        damage->cause =
            "damaged, or the wrong table: found symbol 256 or 257, which is no byte "
            "and which only --tokens shows";
    memcpy(decoder->output + decoder->buffered, decoder->texts.bytes + decoder->starts[rank], size);
    decoder->buffered += size;
    return size > 0;
}

bool message_decode(struct message_decoder *decoder, struct bit_reader *reader, struct sink sink,
                    uint64_t *size, struct message_damage *damage, struct error *error)
{
    damage->cause = NULL;
    decoder->buffered = 0;
    for (bool goes_on = true; goes_on;) {
        if (!bit_reader_need(reader, CODEWORD_MAX_SIZE, error))
            return false;
        goes_on = decode_carefully(decoder, reader, damage);
        if (goes_on)
            decode_quickly(decoder, reader);
        if (goes_on && decoder->buffered < OUTPUT_SIZE)
            continue;
        if (!sink_write(sink, (const uint8_t *)decoder->output, decoder->buffered, error))
            return false;
        *size += decoder->buffered;
        decoder->buffered = 0;
    }
    return true;
}
