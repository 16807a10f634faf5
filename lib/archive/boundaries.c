#include "archive/boundaries.h"

#include <inttypes.h>

#include "archive/foreign.h"
#include "archive/header.h"
#include "codec/kernels/mirror.h"

/* The next bytes of the input, as stored, from the start of a byte. */
struct peek {
    uint8_t bytes[HEADER_MAX_SIZE];
    size_t size;
};

static bool peek_ahead(struct bit_reader *bits, struct peek *peek, struct error *error)
{
    if (!bit_reader_need(bits, HEADER_MAX_SIZE, error))
        return false;
    peek->size = MIN(bit_reader_available(bits), HEADER_MAX_SIZE);
    memcpy(peek->bytes, bits->window + bits->position / 8, sizeof peek->bytes);
    if (bits->mirrored)
        mirror_bytes(peek->bytes, peek->size);
    return true;
}

static uint64_t offset_now(const struct archive_reader *reader)
{
    return bit_reader_tell(&reader->decoder.bits) / 8;
}

static bool read_header(struct archive_reader *reader, struct error *error)
{
    struct bit_reader *const bits = &reader->decoder.bits;
    reader->member_start = bit_reader_tell(bits);
    if (!bit_reader_need(bits, HEADER_MAX_SIZE, error))
        return false;
    const enum header_fault fault =
        header_read(&reader->next_code, reader->dialect, bits->window, bits->size, &bits->position);
    if (fault == HEADER_CUT_SHORT)
        return fail(error, reader->source->name, CUT_SHORT);
    return fault == HEADER_SOUND ||
           fail(error, reader->source->name, "damaged header at byte %" PRIu64 ": %s",
                reader->member_start / 8, header_fault_text(fault));
}

/* Whether an archive starts here, and in which dialect. */
static enum header_fault recognise(const struct archive_reader *reader, const struct peek *peek,
                                   const struct dialect **dialect)
{
    *dialect = reader->style.dialect;
    return *dialect ? header_try(peek->bytes, peek->size, *dialect, &(size_t){0})
                    : header_detect(peek->bytes, peek->size, dialect);
}

static bool begin_archive(struct archive_reader *reader, const struct dialect *dialect,
                          struct error *error)
{
    reader->dialect = dialect;
    reader->archive_start = offset_now(reader);
    reader->checksum = (struct checksum){0};
    reader->could_be_txt = !reader->style.dialect && dialect == &dialects[DIALECT_LSB];
    reader->had_members = false;
    source_tap_from(reader->source, reader->archive_start, checksum_sink(&reader->checksum));
    bit_reader_mirror(&reader->decoder.bits, dialect->mirrored);
    return read_header(reader, error);
}

bool archive_read_start(struct archive_reader *reader, struct error *error)
{
    const char *const name = reader->source->name;
    struct peek peek;
    if (!peek_ahead(&reader->decoder.bits, &peek, error))
        return false;
    if (peek.size == 0)
        return fail(error, name, "not an archive: it is empty");
    if (reader->style.raw_code) {
        reader->dialect = reader->style.dialect ? reader->style.dialect : &dialects[DIALECT_LSB];
        reader->next_code = *reader->style.raw_code;
        bit_reader_mirror(&reader->decoder.bits, reader->dialect->mirrored);
        return true;
    }

    const struct dialect *dialect = NULL;
    const enum header_fault fault = recognise(reader, &peek, &dialect);
    if (fault == HEADER_SOUND)
        return begin_archive(reader, dialect, error);
    const char *const foreign = foreign_format(peek.bytes, peek.size);
    if (foreign)
        return fail(error, name, "this is %s, not a Huffman archive", foreign);
    if (reader->style.dialect && header_detect(peek.bytes, peek.size, &dialect) == HEADER_SOUND)
        return fail(error, name, "not in the %s dialect; it looks like %s",
                    reader->style.dialect->name, dialect->name);
    return fail(error, name, "not an archive, or a damaged one: %s", header_fault_text(fault));
}

/* Damage can carry the decoder into the trailer, to find an ARCHIVE_END there by chance. */
static bool check_no_trailer_was_eaten(struct archive_reader *reader, struct error *error)
{
    const uint64_t end = offset_now(reader);
    const size_t behind = (size_t)MIN(end - reader->archive_start, TRAILER_SIZE);
    uint8_t bytes[2 * TRAILER_SIZE];
    const ssize_t got =
        source_read(reader->source, end - behind, bytes, behind, sizeof bytes, error);
    if (got < 0)
        return false;
    return trailer_find(bytes, (size_t)got) >= MIN(behind, (size_t)got) ||
           fail(error, reader->source->name, "damaged: the data runs into the checksum trailer");
}

static bool read_any_trailer(struct archive_reader *reader, struct error *error)
{
    struct peek peek;
    if (!peek_ahead(&reader->decoder.bits, &peek, error))
        return false;
    if (peek.size == 0 || trailer_find(peek.bytes, MIN(peek.size, TRAILER_SIZE)) != 0)
        return check_no_trailer_was_eaten(reader, error);

    if (!source_tap_until(reader->source, offset_now(reader), error))
        return false;
    const char *const fault = trailer_fault(peek.bytes, peek.size, reader->checksum);
    if (fault)
        return fail(error, reader->source->name, "%s", fault);
    reader->decoder.bits.position += (size_t)8 * TRAILER_SIZE;
    reader->checksums++;
    return true;
}

/* How many bytes here are filler: zeros, or the one line end that is allowed. */
static size_t filler_size(const struct peek *peek, bool *had_line_end)
{
    size_t zeros = 0;
    while (zeros < peek->size && peek->bytes[zeros] == 0)
        zeros++;
    /* The last zero of a run may be the first byte of a header. */
    if (zeros > 0 || *had_line_end)
        return zeros > 1 ? zeros - 1 : zeros;
    *had_line_end = true;
    if (peek->size >= 2 && memcmp(peek->bytes, "\r\n", 2) == 0)
        return 2;
    return peek->bytes[0] == '\n';
}

static bool find_next_archive(struct archive_reader *reader, struct error *error)
{
    const uint64_t end = offset_now(reader);
    enum header_fault first_fault = HEADER_SOUND;
    bool had_line_end = false;
    for (struct peek peek; peek_ahead(&reader->decoder.bits, &peek, error);) {
        reader->at_end = peek.size == 0;
        if (reader->at_end)
            return true;
        const struct dialect *dialect = NULL;
        const enum header_fault fault = recognise(reader, &peek, &dialect);
        if (fault == HEADER_SOUND)
            return begin_archive(reader, dialect, error);
        if (first_fault == HEADER_SOUND)
            first_fault = fault;

        const size_t filler = filler_size(&peek, &had_line_end);
        if (filler == 0)
            return fail(error, reader->source->name,
                        "damaged: trailing data after byte %" PRIu64 " is not an archive (%s)", end,
                        header_fault_text(first_fault));
        reader->decoder.bits.position += 8 * filler;
    }
    return false;
}

bool archive_read_after(struct archive_reader *reader, unsigned terminator, struct error *error)
{
    struct bit_reader *const bits = &reader->decoder.bits;
    if (terminator == ONE_MORE_FILE)
        return read_header(reader, error);
    bit_reader_align(bits);
    reader->archives++;
    if (!reader->style.raw_code)
        return read_any_trailer(reader, error) && find_next_archive(reader, error);

    reader->member_start = bit_reader_tell(bits);
    const bool ok = bit_reader_need(bits, 1, error);
    reader->at_end = bit_reader_available(bits) == 0;
    return ok;
}
