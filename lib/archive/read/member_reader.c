#include "archive/read/member_reader.h"

#include <stdio.h>

#include "archive/format/txt.h"
#include "huffman/label.h"

/* The reader stands just past the symbol. */
static bool fail_on_symbol(const struct archive_reader *reader, unsigned symbol, const char *place,
                           const char *expected, struct error *error)
{
    const struct bit_reader *const bits = &reader->decoder.bits;
    const struct code *const code = &reader->decoder.table.code;
    if (symbol == END_OF_INPUT)
        return fail_at_bit(reader, 8 * (bits->offset + bits->size), error,
                           CUT_SHORT ": found its end %s, expected %s", place, expected);
    if (symbol == NO_SYMBOL)
        return fail_at_bit(reader, reader_bit(reader) - code->shortest, error,
                           "damaged, or the wrong table: some bits are no codeword, expected %s",
                           expected);
    return fail_at_bit(reader, reader_bit(reader) - code->lengths[symbol], error,
                       "damaged: found a misplaced %s %s, expected %s", LABEL(symbol), place,
                       expected);
}

static bool read_lead(struct archive_reader *reader, struct error *error)
{
    reader->lead_ended = false;
    while (reader->lead_size < sizeof reader->lead) {
        unsigned symbol = 0;
        if (!decoder_next(&reader->decoder, &symbol, error))
            return false;
        reader->lead_ended = symbol == FILENAME_END;
        if (reader->lead_ended)
            break;
        if (symbol >= BYTE_VALUES)
            return fail_on_symbol(reader, symbol, "in a name", "a byte or FILENAME_END", error);
        reader->lead[reader->lead_size++] = (char)symbol;
    }
    return true;
}

static bool is_terminator(unsigned symbol)
{
    return symbol == ONE_MORE_FILE || symbol == ARCHIVE_END;
}

static void suggest_txt(const struct archive_reader *reader, const char *cause)
{
    /* Those who guard streams have no such option. */
    reader->notify(NOTICE_WARNING, reader->source->name, "%s%s", cause,
                   reader->style.streams == STREAMS_UNGUARDED ? "; try --dialect=txt" : "");
}

/* Switches to txt where that is the only reading, and warns where it may be the right one. */
static bool weigh_txt(struct archive_reader *reader, struct error *error)
{
    if (reader->lead_ended) {
        unsigned next = 0;
        const uint64_t position = reader_bit(reader);
        if (!decoder_next(&reader->decoder, &next, error))
            return false;
        bit_reader_seek(&reader->decoder.bits, position);
        reader->could_be_txt = is_terminator(next);
    }
    if (!reader->could_be_txt)
        return true;

    const enum txt_likeness likeness = txt_likeness(reader->lead, reader->lead_size);
    if (likeness == TXT_CERTAIN) {
        reader->dialect = &dialects[DIALECT_TXT];
        reader->could_be_txt = false;
        if (reader->had_members)
            suggest_txt(reader, "earlier members were read as empty files");
    } else if (likeness == TXT_POSSIBLE) {
        char name[NAME_MAX_SIZE + 1] = {0};
        char cause[256];
        memcpy(name, reader->lead, reader->lead_size);
        snprintf(cause, sizeof cause, "an empty member's name looks like a name and content: %s",
                 escape((char[128]){0}, 128, name));
        suggest_txt(reader, cause);
    }
    return true;
}

static bool read_name(struct archive_reader *reader, struct error *error)
{
    const uint64_t start = reader_bit(reader);
    if (!read_lead(reader, error) || (reader->could_be_txt && !weigh_txt(reader, error)))
        return false;
    reader->name_size = reader->lead_size;
    if (reader->dialect->txt) {
        reader->name_size = txt_name_size(reader->lead, reader->lead_size);
        if (reader->name_size == 0)
            return fail_at_bit(reader, start, error,
                               "not in the txt dialect: a name has no .txt: found FILENAME_END or "
                               "%zu bytes, expected .txt first",
                               sizeof reader->lead);
    }
    if (memchr(reader->lead, '\0', reader->name_size))
        return fail_at_bit(reader, start, error,
                           "damaged: a name holds a NUL byte: found 0, expected 1 to 255");
    return reader->name_size <= NAME_MAX_SIZE ||
           fail_at_bit(reader, start, error,
                       "damaged: a name is over %d bytes: found another, expected FILENAME_END",
                       NAME_MAX_SIZE);
}

bool member_read_name(struct archive_reader *reader, struct error *error)
{
    if (reader->has_name)
        return true;
    const uint64_t end = reader->stage == STAGE_INDEXED ? reader->member_end : 0;
    decoder_use(&reader->decoder, &reader->next_code, end - MIN(end, reader_bit(reader)));
    reader->lead_size = reader->name_size = 0;
    if (!reader->style.raw_code && !read_name(reader, error))
        return false;
    reader->has_name = reader->had_members = true;
    return true;
}

/* The content is the rest of the lead, and what follows it up to FILENAME_END. */
static bool read_txt_content(struct archive_reader *reader, struct sink sink, uint64_t *size,
                             unsigned *terminator, struct error *error)
{
    const size_t rest = reader->lead_size - reader->name_size;
    *size += rest;
    if (!sink_write(sink, (const uint8_t *)reader->lead + reader->name_size, rest, error))
        return false;
    unsigned stop = FILENAME_END;
    if (!reader->lead_ended && !decoder_run(&reader->decoder, sink, size, &stop, error))
        return false;
    if (stop != FILENAME_END)
        return fail_on_symbol(reader, stop, "in a txt member", "a byte or FILENAME_END", error);
    const uint64_t bit = reader_bit(reader);
    if (!decoder_next(&reader->decoder, terminator, error))
        return false;
    return *terminator >= BYTE_VALUES ||
           fail_at_bit(
               reader, bit, error,
               "not in the txt dialect: data follows FILENAME_END: found %s, expected a terminator",
               LABEL(*terminator));
}

bool member_read_content(struct archive_reader *reader, struct sink sink, uint64_t *size,
                         unsigned *terminator, struct error *error)
{
    const bool raw = reader->style.raw_code;
    if (reader->dialect->txt && !raw
            ? !read_txt_content(reader, sink, size, terminator, error)
            : !decoder_run(&reader->decoder, sink, size, terminator, error))
        return false;
    return (raw ? *terminator == ARCHIVE_END : is_terminator(*terminator)) ||
           fail_on_symbol(reader, *terminator, "in a member's content", "a byte or a terminator",
                          error);
}
