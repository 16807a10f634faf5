#include "archive/read/member_reader.h"

#include <stdio.h>
#include <stdlib.h>

#include "codec/decode/decoder.h"
#include "codec/kernels/mirror.h"
#include "format/txt.h"
#include "huffman/label.h"

struct member_reader {
    const struct reading_style *style;
    notify_fn *notify;
    const char *preface, *true_name; /* for errors; see member_reader_label */
    bool may_be_txt;                 /* no member of this archive has ruled the txt dialect out */
    bool had_members;                /* in this archive, before the current one */
    struct heading heading;

    /*
     * The first bytes of the member, up to FILENAME_END or to one more than a name can have. They
     * are the name, except in the txt dialect, where the content follows the name unmarked.
     */
    char opening[NAME_MAX_SIZE + 1];
    size_t opening_size;
    bool met_filename_end;

    struct decoder decoder;
};

struct member_reader *member_reader_new(struct source *source, const struct reading_style *style,
                                        struct workers *workers, notify_fn *notify)
{
    struct member_reader *const reader =
        aligned_alloc(_Alignof(struct member_reader), sizeof *reader);
    if (!reader)
        return NULL;
    reader->style = style;
    reader->notify = notify;
    reader->heading = (struct heading){0};
    decoder_init(&reader->decoder, source, workers, style->one_lane);
    member_reader_label(reader, NULL, NULL);
    member_reader_use(reader, &dialects[DIALECT_LSB], false);
    return reader;
}

uint64_t member_reader_tell(const struct member_reader *reader)
{
    return bit_reader_tell(&reader->decoder.bits);
}

void member_reader_seek(struct member_reader *reader, uint64_t bit)
{
    bit_reader_seek(&reader->decoder.bits, bit);
}

bool member_reader_peek(struct member_reader *reader, struct peek *peek, size_t size,
                        struct error *error)
{
    struct bit_reader *const bits = &reader->decoder.bits;
    if (!bit_reader_need(bits, size, error))
        return false;
    peek->size = MIN(bit_reader_available(bits), size);
    memcpy(peek->bytes, bits->window + bits->position / 8, sizeof peek->bytes);
    if (bits->mirrored)
        mirror_bytes(peek->bytes, peek->size);
    return true;
}

size_t peek_zeros_to_skip(const struct peek *peek)
{
    size_t zeros = 0;
    while (zeros < peek->size && peek->bytes[zeros] == 0)
        zeros++;
    return zeros > 1 ? zeros - 1 : zeros;
}

void member_reader_use(struct member_reader *reader, const struct dialect *dialect,
                       bool detects_txt)
{
    reader->heading.dialect = dialect;
    reader->may_be_txt = detects_txt;
    reader->had_members = false;
    bit_reader_mirror(&reader->decoder.bits, dialect->mirrored);
}

const struct heading *member_reader_heading(const struct member_reader *reader)
{
    return &reader->heading;
}

void member_reader_label(struct member_reader *reader, const char *preface, const char *true_name)
{
    reader->preface = preface;
    reader->true_name = true_name;
}

struct damage_site member_reader_site(const struct member_reader *reader)
{
    const char *const decoded = reader->heading.has_name ? reader->heading.name : NULL;
    return (struct damage_site){reader->decoder.bits.source->name, reader->preface,
                                reader->heading.number,
                                reader->true_name ? reader->true_name : decoded};
}

#define fail_at_bit(reader, bit, error, ...)                                                       \
    fail_damaged(error, member_reader_site(reader), bit, __VA_ARGS__)

bool member_read_header(struct member_reader *reader, uint64_t number, struct error *error)
{
    struct bit_reader *const bits = &reader->decoder.bits;
    struct heading *const heading = &reader->heading;
    heading->number = number;
    heading->start = bit_reader_tell(bits);
    heading->has_code = heading->has_name = false;
    if (reader->style->raw_code) {
        heading->code = *reader->style->raw_code;
        return true;
    }
    if (!bit_reader_need(bits, HEADER_MAX_SIZE, error))
        return false;
    const struct header_verdict verdict =
        header_read(&heading->code, heading->dialect, bits->window, bits->size, bits->position);
    bits->position = verdict.end;
    heading->has_code = verdict.fault == HEADER_SOUND;
    return heading->has_code ||
           fail_at_bit(reader, 8 * bits->offset + verdict.bit, error, "%s: %s",
                       verdict.fault == HEADER_CUT_SHORT ? CUT_SHORT : "damaged header",
                       VERDICT_TEXT(&verdict));
}

/* Reports a symbol that has just been read, and does not belong in this place. */
static bool fail_on_symbol(const struct member_reader *reader, unsigned symbol, const char *place,
                           const char *expected, struct error *error)
{
    const struct bit_reader *const bits = &reader->decoder.bits;
    const struct code *const code = &reader->heading.code;
    if (symbol == END_OF_INPUT)
        return fail_at_bit(reader, 8 * (bits->offset + bits->size), error,
                           CUT_SHORT ": found its end %s, expected %s", place, expected);
    if (symbol == NO_CODEWORD)
        return fail_at_bit(reader, bit_reader_tell(bits) - code->shortest, error,
                           "damaged, or the wrong table: some bits are no codeword, expected %s",
                           expected);
    return fail_at_bit(reader, bit_reader_tell(bits) - code->lengths[symbol], error,
                       "damaged: found a misplaced %s %s, expected %s", LABEL(symbol), place,
                       expected);
}

static bool read_opening(struct member_reader *reader, struct error *error)
{
    reader->met_filename_end = false;
    for (reader->opening_size = 0; reader->opening_size < sizeof reader->opening;) {
        unsigned symbol = 0;
        if (!decoder_next(&reader->decoder, &symbol, error))
            return false;
        reader->met_filename_end = symbol == FILENAME_END;
        if (reader->met_filename_end)
            break;
        if (symbol >= BYTE_VALUES)
            return fail_on_symbol(reader, symbol, "in a name", "a byte or FILENAME_END", error);
        reader->opening[reader->opening_size++] = (char)symbol;
    }
    return true;
}

static bool is_terminator(unsigned symbol)
{
    return symbol == ONE_MORE_FILE || symbol == ARCHIVE_END;
}

static void suggest_txt(const struct member_reader *reader, const char *cause)
{
    reader->notify(NOTICE_WARNING, reader->decoder.bits.source->name, "%s%s", cause,
                   reader->style->is_huff ? "" : "; try --dialect=txt");
}

static bool is_valid_name(const char *name, size_t size)
{
    return size <= NAME_MAX_SIZE && !memchr(name, '\0', size);
}

/* Switches to txt where that is the only reading, and warns where it may be the right one. */
static bool detect_txt(struct member_reader *reader, struct error *error)
{
    if (reader->met_filename_end) {
        unsigned next = 0;
        const uint64_t position = member_reader_tell(reader);
        if (!decoder_next(&reader->decoder, &next, error))
            return false;
        member_reader_seek(reader, position);
        reader->may_be_txt = is_terminator(next);
    }
    const enum txt_likeness likeness =
        reader->may_be_txt ? txt_likeness(reader->opening, reader->opening_size) : TXT_UNLIKE;
    if (likeness == TXT_CERTAIN) {
        if (reader->had_members)
            suggest_txt(reader, "earlier members were read as empty files");
        member_reader_use(reader, &dialects[DIALECT_TXT], false);
    } else if (likeness != TXT_UNLIKE && is_valid_name(reader->opening, reader->opening_size)) {
        char cause[256];
        reader->opening[reader->opening_size] = '\0';
        snprintf(cause, sizeof cause, "an empty member's name looks like a name and content: %s",
                 escape((char[128]){0}, 128, reader->opening));
        if (likeness == TXT_POSSIBLE)
            suggest_txt(reader, cause);
        else
            reader->notify(NOTICE_WARNING, reader->decoder.bits.source->name,
                           "%s; " TXT_LAYOUT_ADVICE, cause);
    }
    return true;
}

static bool read_name(struct member_reader *reader, struct error *error)
{
    const uint64_t start = member_reader_tell(reader);
    if (!read_opening(reader, error) || (reader->may_be_txt && !detect_txt(reader, error)))
        return false;
    const bool txt = reader->heading.dialect->txt;
    const size_t size =
        txt ? txt_name_size(reader->opening, reader->opening_size) : reader->opening_size;
    if (txt && size == 0)
        return fail_at_bit(reader, start, error,
                           "not in the txt dialect: a name has no .txt: found FILENAME_END or "
                           "%zu bytes, expected .txt first",
                           sizeof reader->opening);
    if (memchr(reader->opening, '\0', size))
        return fail_at_bit(reader, start, error,
                           "damaged: a name holds a NUL byte: found 0, expected 1 to 255");
    if (size > NAME_MAX_SIZE)
        return fail_at_bit(reader, start, error,
                           "damaged: a name is over %d bytes: found another, expected FILENAME_END",
                           NAME_MAX_SIZE);
    memcpy(reader->heading.name, reader->opening, size);
    reader->heading.name[size] = '\0';
    return true;
}

bool member_read_name(struct member_reader *reader, uint64_t end, struct error *error)
{
    if (reader->heading.has_name)
        return true;
    if (!reader->style->message_decoder)
        decoder_use(&reader->decoder, &reader->heading.code,
                    end - MIN(end, member_reader_tell(reader)));
    reader->heading.has_name = reader->style->raw_code || read_name(reader, error);
    reader->had_members = true;
    return reader->heading.has_name;
}

/* The content is the rest of the opening, and what follows that up to FILENAME_END. */
static bool read_txt_content(struct member_reader *reader, struct sink sink, uint64_t *size,
                             unsigned *terminator, struct error *error)
{
    const size_t name_size = strlen(reader->heading.name);
    const size_t rest = reader->opening_size - name_size;
    *size += rest;
    if (!sink_write(sink, (const uint8_t *)reader->opening + name_size, rest, error))
        return false;
    unsigned stop = FILENAME_END;
    if (!reader->met_filename_end && !decoder_run(&reader->decoder, sink, size, &stop, error))
        return false;
    if (stop != FILENAME_END)
        return fail_on_symbol(reader, stop, "in a txt member", "a byte or FILENAME_END", error);
    const uint64_t bit = member_reader_tell(reader);
    if (!decoder_next(&reader->decoder, terminator, error))
        return false;
    return *terminator >= BYTE_VALUES ||
           fail_at_bit(
               reader, bit, error,
               "not in the txt dialect: data follows FILENAME_END: found %s, expected a terminator",
               LABEL(*terminator));
}

static bool read_message(struct member_reader *reader, struct sink sink, uint64_t *size,
                         unsigned *terminator, struct error *error)
{
    struct message_damage damage;
    *terminator = ARCHIVE_END;
    if (!message_decode(reader->style->message_decoder, &reader->decoder.bits, sink, size, &damage,
                        error))
        return false;
    return !damage.cause || fail_at_bit(reader, damage.bit, error, "%s", damage.cause);
}

bool member_read_content(struct member_reader *reader, struct sink sink, uint64_t *size,
                         unsigned *terminator, struct error *error)
{
    if (reader->style->message_decoder)
        return read_message(reader, sink, size, terminator, error);
    const bool raw = reader->style->raw_code;
    if (reader->heading.dialect->txt && !raw
            ? !read_txt_content(reader, sink, size, terminator, error)
            : !decoder_run(&reader->decoder, sink, size, terminator, error))
        return false;
    return (raw ? *terminator == ARCHIVE_END : is_terminator(*terminator)) ||
           fail_on_symbol(reader, *terminator, "in a member's content", "a byte or a terminator",
                          error);
}
