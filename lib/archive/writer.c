#include "archive/writer.h"

#include "format/header.h"
#include "format/txt.h"
#include "huffman/label.h"

_Static_assert(HEADER_MAX_SIZE + (NAME_MAX_SIZE + 2) * (CODE_MAX_LENGTH / 8 + 1) <= BIT_WRITER_ROOM,
               "a header and a name are written without spilling");

void archive_writer_init(struct archive_writer *writer, struct archive_style style,
                         struct sink sink, struct workers *workers)
{
    writer->style = style;
    writer->output = (struct summing){.sink = sink};
    writer->workers = workers;
    writer->message_encoder = NULL;
    writer->table.code.size = 0;
    bit_writer_init(&writer->bits, style.checksum ? summing_sink(&writer->output) : sink,
                    style.dialect->mirrored);
}

bool archive_check_code(struct archive_style style, const struct code *code, const char *subject,
                        struct error *error)
{
    if (style.raw)
        return true;
    const enum header_fault fault = header_check(code);
    return fault == HEADER_SOUND ||
           fail(error, subject, "the table cannot head an archive: %s; " COMPLETE_ADVICE,
                header_fault_text(fault));
}

bool archive_check_name(struct archive_style style, const char *name, const char *subject,
                        struct error *error)
{
    if (style.raw)
        return true;
    if (!member_check_name(name, subject, error))
        return false;
    const size_t size = strlen(name);
    if (style.dialect->txt && (size == 0 || txt_name_size(name, size) != size))
        return fail(error, subject,
                    "in the txt dialect a name must end at its first .txt, and '%s' does not",
                    SHOWN(name));
    if (style.dialect == &dialects[DIALECT_LSB] && txt_likeness(name, size) == TXT_CERTAIN)
        return fail(error, subject,
                    "the name has a component too long for a file, and would be read back as txt");
    return true;
}

bool archive_write_heading(struct archive_writer *writer, const struct member_input *member,
                           struct error *error)
{
    const struct dialect *const dialect = writer->style.dialect;
    struct bit_cursor *const cursor = &writer->bits.cursor;
    writer->member_start = bit_writer_position(&writer->bits);
    if (!code_equals(member->code, &writer->table.code))
        encode_table_init(&writer->table, member->code);
    if (writer->style.raw)
        return true;
    header_write(member->code, dialect, cursor);
    for (const uint8_t *byte = (const uint8_t *)member->name; *byte; byte++)
        if (!encode_symbol(&writer->table, *byte, cursor))
            return fail(error, member->subject, "byte %u %s of the name has no code; %s", *byte,
                        LABEL(*byte), COMPLETE_ADVICE);
    if (!dialect->txt)
        encode_symbol(&writer->table, FILENAME_END, cursor);
    return bit_writer_spill(&writer->bits, error);
}

bool archive_write_content(struct archive_writer *writer, const struct member_input *member,
                           struct error *error)
{
    writer->content = (struct encoded){0};
    bool ok = true;
    if (member->content && writer->message_encoder)
        ok = message_encode(writer->message_encoder, member->content, &writer->bits,
                            &writer->content, error);
    else if (member->content)
        ok = encode_source(&writer->table, member->content, writer->workers, &writer->bits,
                           member->copy, &writer->content, error);
    if (!writer->style.raw && writer->style.dialect->txt)
        encode_symbol(&writer->table, FILENAME_END, &writer->bits.cursor);
    writer->latest = (struct member_sizes){
        writer->content.size, bit_writer_position(&writer->bits) - writer->member_start};
    return ok;
}

bool archive_mark(struct archive_writer *writer, struct archive_mark *mark, struct error *error)
{
    if (!bit_writer_flush(&writer->bits, error))
        return false;
    *mark = (struct archive_mark){writer->bits.sent, writer->bits.cursor, writer->output.checksum,
                                  writer->latest, writer->table.code};
    return true;
}

void archive_rewind(struct archive_writer *writer, const struct archive_mark *mark)
{
    writer->bits.sent = mark->sent;
    writer->bits.cursor = mark->cursor;
    writer->output.checksum = mark->checksum;
    writer->latest = mark->latest;
    if (mark->code.size > 0)
        encode_table_init(&writer->table, &mark->code);
}

struct closing {
    struct summing *output;
    enum trailer_version version;
};

/*
 * Sends an archive's last bytes and its trailer at once. If the writer died between the two, what
 * it left would look like a whole archive that never had a checksum or a catalog.
 */
static bool send_with_trailer(void *context, const struct iovec *spans, size_t count,
                              struct error *error)
{
    const struct closing *const closing = context;
    uint8_t trailer[TRAILER_SIZE];
    (void)sink_gather(checksum_sink(&closing->output->checksum), spans, count, error);
    trailer_write(trailer, (struct trailer){closing->version, closing->output->checksum});
    const struct iovec both[] = {spans[0], {trailer, sizeof trailer}};
    return sink_gather(closing->output->sink, both, COUNT_OF(both), error);
}

/* Closes a raw message with its end symbol or, if the code has none, pads it with 1 bits. */
static bool end_message(struct archive_writer *writer, bool last, const char *subject,
                        struct error *error)
{
    const struct message_encoder *const encoder = writer->message_encoder;
    struct bit_cursor *const cursor = &writer->bits.cursor;
    const bool has_end = encoder ? message_encode_end(encoder, cursor)
                                 : encode_symbol(&writer->table, ARCHIVE_END, cursor);
    if (has_end)
        return true;
    const struct message_code bytes = {.codebook = codebook_of(&writer->table.code)};
    const struct message_code *const code = encoder ? message_encoder_code(encoder) : &bytes;
    const bool is_sole = last && writer->member_start == 0;
    return message_check_count(code, is_sole ? 1 : 2, subject, error) &&
           message_pad(code, cursor, subject, error);
}

bool archive_end_member(struct archive_writer *writer, enum after_member next, const char *subject,
                        struct error *error)
{
    const bool last = next != THEN_MEMBER;
    const unsigned terminator = last || writer->style.raw ? ARCHIVE_END : ONE_MORE_FILE;
    const uint64_t start = bit_writer_position(&writer->bits);
    if (writer->style.raw && !end_message(writer, last, subject, error))
        return false;
    if (!writer->style.raw && !encode_symbol(&writer->table, terminator, &writer->bits.cursor))
        return fail(error, subject, "%s has no code; " COMPLETE_ADVICE, LABEL(terminator));
    writer->latest.packed_bits += bit_writer_position(&writer->bits) - start;
    if (terminator == ARCHIVE_END)
        bit_cursor_align(&writer->bits.cursor);
    if (!last)
        return bit_writer_spill(&writer->bits, error);

    const struct sink usual = writer->bits.sink;
    struct closing closing = {&writer->output, next == THEN_NOTHING ? TRAILER_LAST : TRAILER_MORE};
    if (writer->style.checksum)
        writer->bits.sink = (struct sink){send_with_trailer, &closing};
    const bool ok = bit_writer_flush(&writer->bits, error);
    writer->bits.sink = usual;
    if (next == THEN_CHAINED_ARCHIVE) {
        writer->style.dialect = &dialects[DIALECT_LSB];
        writer->bits.mirrored = false;
        writer->output.checksum.length = 0;
    }
    return ok;
}
