#include "archive/read/boundary.h"

#include <inttypes.h>
#include <stdio.h>

#include "archive/format/foreign.h"
#include "archive/format/header.h"
#include "codec/kernels/mirror.h"

#define PROMISED ", where the trailer before promises more"

/* The next bytes of the input, as stored, from the start of a byte. */
struct peek {
    uint8_t bytes[HEADER_MAX_SIZE];
    size_t size;
};

static bool peek_ahead(struct bit_reader *bits, struct peek *peek, size_t size, struct error *error)
{
    if (!bit_reader_need(bits, size, error))
        return false;
    peek->size = MIN(bit_reader_available(bits), size);
    memcpy(peek->bytes, bits->window + bits->position / 8, sizeof peek->bytes);
    if (bits->mirrored)
        mirror_bytes(peek->bytes, peek->size);
    return true;
}

static uint64_t offset_now(const struct archive_reader *reader)
{
    return bit_reader_tell(&reader->decoder.bits) / 8;
}

bool boundary_read_header(struct archive_reader *reader, struct error *error)
{
    struct bit_reader *const bits = &reader->decoder.bits;
    reader->member_start = bit_reader_tell(bits);
    reader->member_number++;
    reader->has_name = reader->was_found = false;
    reader->is_first = !reader->had_members;
    if (!bit_reader_need(bits, HEADER_MAX_SIZE, error))
        return false;
    const struct header_verdict verdict =
        header_read(&reader->next_code, reader->dialect, bits->window, bits->size, bits->position);
    bits->position = verdict.end;
    if (verdict.fault != HEADER_SOUND)
        return fail_at_bit(reader, 8 * bits->offset + verdict.bit, error, "%s: %s",
                           verdict.fault == HEADER_CUT_SHORT ? CUT_SHORT : "damaged header",
                           VERDICT_TEXT(&verdict));
    reader->search_from = reader->member_start + 1;
    return true;
}

/* Whether an archive starts here, and in which dialect. */
static struct header_verdict recognise(const struct archive_reader *reader, const struct peek *peek)
{
    /* What is chained to an archive, a catalog above all, need not be in its dialect. */
    return header_detect(reader->trailer.version == TRAILER_MORE ? NULL : reader->style.dialect,
                         peek->bytes, peek->size);
}

/* For an archive that should have begun at `offset`. */
static bool fail_to_begin(struct archive_reader *reader, uint64_t offset,
                          const struct header_verdict *verdict, const char *cause,
                          struct error *error)
{
    reader->member_number++;
    reader->has_name = false;
    return fail_at_bit(reader, 8 * offset + verdict->bit, error, "%s: as %s%s, %s", cause,
                       verdict->dialect->name, reader->style.dialect ? "" : ", which gets furthest",
                       VERDICT_TEXT(verdict));
}

void boundary_begin_archive(struct archive_reader *reader, const struct dialect *dialect)
{
    reader->described = (struct indexed_archive){reader->archive_start, reader->trailer};
    reader->search_from = reader_bit(reader);
    reader->dialect = dialect;
    reader->archive_start = offset_now(reader);
    reader->chained = reader->trailer.version == TRAILER_MORE;
    reader->checksum = (struct checksum){0, reader->chained ? reader->trailer.checksum.crc : 0};
    reader->trailer = (struct trailer){0};
    reader->could_be_txt = !reader->style.dialect && dialect == &dialects[DIALECT_LSB];
    reader->had_members = reader->had_names = reader->is_damaged = false;
    source_tap_from(reader->source, reader->archive_start, checksum_sink(&reader->checksum));
    bit_reader_mirror(&reader->decoder.bits, dialect->mirrored);
}

static bool begin_archive(struct archive_reader *reader, const struct dialect *dialect,
                          struct error *error)
{
    boundary_begin_archive(reader, dialect);
    return boundary_read_header(reader, error);
}

bool boundary_find_indexed(struct archive_reader *reader)
{
    if (!index_take(&reader->index, offset_now(reader), &reader->described))
        return false;
    reader->stage = STAGE_INDEX_DUE;
    return true;
}

bool boundary_read_start(struct archive_reader *reader, struct error *error)
{
    const char *const name = reader->source->name;
    struct peek peek;
    if (boundary_find_indexed(reader))
        return true;
    if (!peek_ahead(&reader->decoder.bits, &peek, HEADER_MAX_SIZE, error))
        return false;
    if (peek.size == 0)
        return fail(error, name, "not an archive: it is empty");
    if (reader->style.raw_code) {
        reader->dialect = reader->style.dialect ? reader->style.dialect : &dialects[DIALECT_LSB];
        reader->next_code = *reader->style.raw_code;
        reader->member_number = 1;
        bit_reader_mirror(&reader->decoder.bits, reader->dialect->mirrored);
        return true;
    }

    const struct header_verdict verdict = recognise(reader, &peek);
    if (verdict.fault == HEADER_SOUND)
        return begin_archive(reader, verdict.dialect, error);
    const char *const foreign = foreign_format(peek.bytes, peek.size);
    if (foreign)
        return fail(error, name, "this is %s, not a Huffman archive", foreign);
    const struct header_verdict any = header_detect(NULL, peek.bytes, peek.size);
    char cause[64] = "not an archive, or a damaged one";
    if (any.fault == HEADER_SOUND)
        snprintf(cause, sizeof cause, "not in the %s dialect; it looks like %s",
                 verdict.dialect->name, any.dialect->name);
    boundary_begin_archive(reader, verdict.dialect);
    return fail_to_begin(reader, 0, &verdict, cause, error);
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
           fail_at_bit(reader, 8 * end, error,
                       "damaged: the data runs into the checksum trailer: found ARCHIVE_END inside "
                       "it, expected one before");
}

bool boundary_compare(const struct archive_reader *reader, uint64_t start, struct checksum actual,
                      struct checksum stored, struct error *error)
{
    const uint64_t bit = 8 * (start + actual.length);
    if (stored.length != actual.length)
        return fail_at_bit(reader, bit, error,
                           "damaged: the length does not match the checksum trailer: found %" PRIu64
                           " bytes, expected %" PRIu64,
                           actual.length, stored.length);
    return stored.crc == actual.crc || fail_at_bit(reader, bit, error,
                                                   "damaged: checksum mismatch: found %08" PRIx32
                                                   " from byte %" PRIu64 " on, expected %08" PRIx32,
                                                   actual.crc, start, stored.crc);
}

static bool check_trailer(struct archive_reader *reader, const struct peek *peek,
                          struct error *error)
{
    const uint64_t bit = reader_bit(reader);
    const struct trailer found = trailer_read(peek->bytes);
    reader->search_from = bit + (uint64_t)8 * TRAILER_MAGIC_SIZE;
    reader->catalog_is_due = reader->had_names && found.version == TRAILER_MORE;
    if (peek->size > TRAILER_MAGIC_SIZE && !trailer_is_known(found))
        return fail_at_bit(reader, bit, error,
                           "the checksum trailer is damaged, or of a later version: found version "
                           "%u, expected 1 or 2",
                           found.version);
    if (peek->size < TRAILER_SIZE)
        return fail_at_bit(reader, bit, error,
                           "the checksum trailer is cut short: found %zu bytes, expected %d",
                           peek->size, TRAILER_SIZE);
    reader->trailer = found;
    reader->decoder.bits.position += (size_t)8 * TRAILER_SIZE;
    if (reader->is_damaged)
        return true;
    if (!reader->catalog_is_due)
        return boundary_compare(reader, reader->archive_start, reader->checksum, found.checksum,
                                error);
    /* The catalog can tell which member is to blame. */
    reader->has_mismatch = !boundary_compare(reader, reader->archive_start, reader->checksum,
                                             found.checksum, &reader->mismatch);
    return true;
}

bool boundary_read_trailer(struct archive_reader *reader, struct error *error)
{
    struct peek peek;
    bit_reader_align(&reader->decoder.bits);
    if (reader->style.raw_code)
        return true;
    if (!peek_ahead(&reader->decoder.bits, &peek, TRAILER_SIZE, error))
        return false;
    if (peek.size >= TRAILER_MAGIC_SIZE && trailer_has_magic(peek.bytes))
        return source_tap_until(reader->source, offset_now(reader), error) &&
               check_trailer(reader, &peek, error);
    if (reader->chained)
        return fail_at_bit(reader, reader_bit(reader), error, "%s, expected a checksum trailer",
                           peek.size < TRAILER_MAGIC_SIZE ? CUT_SHORT ": found its end"
                                                          : "damaged: found other data");
    return check_no_trailer_was_eaten(reader, error) &&
           (!reader->style.needs_checksum ||
            fail(error, reader->source->name, "has no checksum, and --checksum insists on one"));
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
    const bool must_follow = reader->trailer.version == TRAILER_MORE;
    struct header_verdict first = {.fault = HEADER_SOUND};
    bool had_line_end = false;
    for (struct peek peek; peek_ahead(&reader->decoder.bits, &peek, HEADER_MAX_SIZE, error);) {
        reader->at_end = peek.size == 0 && !must_follow;
        if (reader->at_end || (!must_follow && boundary_find_indexed(reader)))
            return true;
        const struct header_verdict verdict = recognise(reader, &peek);
        if (verdict.fault == HEADER_SOUND)
            return begin_archive(reader, verdict.dialect, error);
        if (first.fault == HEADER_SOUND)
            first = verdict;
        if (must_follow)
            return fail_to_begin(reader, end, &verdict,
                                 verdict.fault == HEADER_CUT_SHORT
                                     ? CUT_SHORT PROMISED
                                     : "damaged: no sound header" PROMISED,
                                 error);

        /* After a stream, a zero or a line feed may be all that is left of another. */
        const size_t filler =
            reader->style.streams == STREAMS_ONLY ? 0 : filler_size(&peek, &had_line_end);
        if (filler == 0) {
            char cause[96];
            snprintf(cause, sizeof cause,
                     "damaged: trailing data after byte %" PRIu64 " is not an archive", end);
            return fail_to_begin(reader, end, &first, cause, error);
        }
        reader->decoder.bits.position += 8 * filler;
    }
    return false;
}

bool boundary_read_next_archive(struct archive_reader *reader, struct error *error)
{
    struct bit_reader *const bits = &reader->decoder.bits;
    reader->archives += reader->trailer.version != TRAILER_MORE;
    reader->checksums += reader->trailer.version == TRAILER_LAST;
    if (!reader->style.raw_code)
        return find_next_archive(reader, error);

    reader->member_start = bit_reader_tell(bits);
    reader->member_number++;
    reader->has_name = false;
    const bool ok = bit_reader_need(bits, 1, error);
    reader->at_end = bit_reader_available(bits) == 0;
    return ok;
}
