#include "archive/reader.h"

#include <stdlib.h>

#include "archive/boundaries.h"
#include "archive/txt.h"
#include "huffman/label.h"

struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    struct workers *workers, notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader =
        aligned_alloc(_Alignof(struct archive_reader), sizeof *reader);
    if (!reader) {
        (void)fail_memory(error);
        return NULL;
    }
    /* The decoder's buffers are large, and stay untouched until a member needs them. */
    memset(reader, 0, offsetof(struct archive_reader, decoder));
    reader->source = source;
    reader->style = style;
    reader->notify = notify;
    reader->member.code = &reader->decoder.table.code;
    decoder_init(&reader->decoder, source, workers, style.one_lane);
    if (archive_read_start(reader, error))
        return reader;
    archive_close(reader);
    return NULL;
}

void archive_close(struct archive_reader *reader)
{
    free(reader);
}

static bool fail_on_symbol(const struct archive_reader *reader, unsigned symbol, const char *place,
                           struct error *error)
{
    const char *const archive = reader->source->name;
    if (symbol == END_OF_INPUT)
        return fail(error, archive, CUT_SHORT);
    if (symbol == NO_SYMBOL)
        return fail(error, archive, "damaged, or the wrong table: some bits are no codeword");
    return fail(error, archive, "damaged: misplaced %s %s", LABEL(symbol), place);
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
            return fail_on_symbol(reader, symbol, "in a name", error);
        reader->lead[reader->lead_size++] = (char)symbol;
    }
    return true;
}

static bool is_terminator(unsigned symbol)
{
    return symbol == ONE_MORE_FILE || symbol == ARCHIVE_END;
}

/* Switches to txt where that is the only reading, and warns where it may be the right one. */
static bool weigh_txt(struct archive_reader *reader, struct error *error)
{
    if (reader->lead_ended) {
        unsigned next = 0;
        const uint64_t position = bit_reader_tell(&reader->decoder.bits);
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
            reader->notify(NOTICE_WARNING, reader->source->name,
                           "earlier members were read as empty files; try --dialect=txt");
    } else if (likeness == TXT_POSSIBLE) {
        reader->notify(NOTICE_WARNING, reader->source->name,
                       "an empty member's name looks like a name and content; try --dialect=txt");
    }
    return true;
}

static bool read_name(struct archive_reader *reader, struct error *error)
{
    const char *const archive = reader->source->name;
    if (!read_lead(reader, error) || (reader->could_be_txt && !weigh_txt(reader, error)))
        return false;
    reader->name_size = reader->lead_size;
    if (reader->dialect->txt) {
        reader->name_size = txt_name_size(reader->lead, reader->lead_size);
        if (reader->name_size == 0)
            return fail(error, archive, "not in the txt dialect: a name has no .txt");
    }
    if (memchr(reader->lead, '\0', reader->name_size))
        return fail(error, archive, "damaged: a name holds a NUL byte");
    if (reader->name_size > NAME_MAX_SIZE)
        return fail(error, archive, "damaged: a name is over %d bytes", NAME_MAX_SIZE);
    return true;
}

bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error)
{
    *member = reader->at_end ? NULL : &reader->member;
    if (reader->at_end)
        return true;
    decoder_use(&reader->decoder, &reader->next_code);
    reader->lead_size = reader->name_size = 0;
    if (!reader->style.raw_code && !read_name(reader, error))
        return false;
    memcpy(reader->member.name, reader->lead, reader->name_size);
    reader->member.name[reader->name_size] = '\0';
    reader->member.dialect = reader->dialect;
    reader->had_members = true;
    return true;
}

/* The content is the rest of the lead, and what follows it up to FILENAME_END. */
static bool read_txt_content(struct archive_reader *reader, struct sink sink, unsigned *terminator,
                             struct error *error)
{
    uint64_t *const size = &reader->member.sizes.plain;
    *size = reader->lead_size - reader->name_size;
    if (!sink_write(sink, (const uint8_t *)reader->lead + reader->name_size, (size_t)*size, error))
        return false;
    unsigned stop = FILENAME_END;
    if (!reader->lead_ended && !decoder_run(&reader->decoder, sink, size, &stop, error))
        return false;
    if (stop != FILENAME_END)
        return fail_on_symbol(reader, stop, "in a txt member", error);
    if (!decoder_next(&reader->decoder, terminator, error))
        return false;
    return *terminator >= BYTE_VALUES ||
           fail(error, reader->source->name, "not in the txt dialect: data follows FILENAME_END");
}

bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    struct member_sizes *const sizes = &reader->member.sizes;
    const bool raw = reader->style.raw_code;
    unsigned stop = 0;
    sizes->plain = 0;
    if (reader->dialect->txt && !raw
            ? !read_txt_content(reader, sink, &stop, error)
            : !decoder_run(&reader->decoder, sink, &sizes->plain, &stop, error))
        return false;
    if (raw ? stop != ARCHIVE_END : !is_terminator(stop))
        return fail_on_symbol(reader, stop, "in a member's content", error);
    sizes->packed_bits = bit_reader_tell(&reader->decoder.bits) - reader->member_start;
    return archive_read_after(reader, stop, error);
}

bool archive_skip(struct archive_reader *reader, struct error *error)
{
    return archive_read(reader, SINK_NOWHERE, error);
}

/* Only decoding tells where a trailer really is, so this reads everything, with its own reader. */
bool archive_verify(struct archive_reader *reader, struct error *error)
{
    if (reader->verified || !reader->source->seekable)
        return true;
    struct source source = *reader->source;
    bool has_trailer = false;
    if (!trailer_search(&source, &has_trailer, error))
        return false;
    reader->verified = true;
    if (!has_trailer)
        return true;

    struct archive_reader *const second =
        archive_open(&source, reader->style, reader->decoder.workers, notify_nobody, error);
    bool ok = second;
    for (const struct member *member = NULL;
         ok && (ok = archive_next(second, &member, error)) && member;)
        ok = archive_skip(second, error);
    archive_close(second);
    return ok;
}

struct archive_summary archive_summary(const struct archive_reader *reader)
{
    return (struct archive_summary){reader->dialect, reader->archives, reader->checksums};
}
