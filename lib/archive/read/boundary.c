#include "archive/read/boundary.h"

#include <inttypes.h>
#include <stdio.h>

#include "format/foreign.h"
#include "numeric/header.h"
#include "stream/link.h"

#define PROMISED ", where the trailer before promises more"

static uint64_t offset_now(const struct boundary *boundary)
{
    return (member_reader_tell(boundary->members) + 7) / 8;
}

void boundary_begin(struct boundary *boundary, const struct dialect *dialect)
{
    const struct extent previous = boundary->previous = boundary->current;
    boundary->current = (struct extent){
        .start = offset_now(boundary),
        .checksum.crc = boundary_is_chained(boundary) ? previous.trailer.checksum.crc : 0,
        .has_trusted_start = true,
    };
    source_tap_from(boundary->source, boundary->current.start,
                    checksum_sink(&boundary->current.checksum));
    member_reader_use(boundary->members, dialect,
                      !boundary->style->dialect && dialect == &dialects[DIALECT_LSB]);
}

/* Reports that no archive begins at `offset`, where one should. The verdict may be NULL. */
static bool fail_to_begin(const struct boundary *boundary, uint64_t offset,
                          const struct header_verdict *verdict, const char *cause,
                          struct error *error)
{
    struct damage_site site = member_reader_site(boundary->members);
    site.member++;
    site.name = NULL;
    return verdict ? fail_damaged(error, site, 8 * offset + verdict->bit, "%s: %s", cause,
                                  VERDICT_TEXT(verdict))
                   : fail_damaged(error, site, 8 * offset, "%s", cause);
}

/*
 * Reports an input that does not start with a sound header. The header's fault is given only if
 * something suggests that this is a damaged archive, and not a file of another kind.
 */
static bool refuse_input(const struct boundary *boundary, const struct peek *peek,
                         const struct header_verdict *verdict, struct error *error)
{
    /* Other data hardly ever passes for this many symbols, all in range and all different. */
    enum { CONVINCING_BITS = 32 * FIELD_BITS };
    const char *const name = boundary->source->name;
    const char *const foreign = foreign_format(peek->bytes, peek->size);
    if (foreign)
        return fail(error, name, "this is %s, not a Huffman archive", foreign);
    const struct header_verdict any = header_detect(NULL, peek->bytes, peek->size);
    if (any.fault == HEADER_SOUND)
        error_set(error, name, "not in the %s dialect; it looks like %s", verdict->dialect->name,
                  any.dialect->name);
    else if (boundary->map->has_trailers || boundary->style->is_huff || boundary->style->dialect ||
             verdict->fault >= HEADER_CUT_SHORT || verdict->end >= CONVINCING_BITS)
        return fail_to_begin(boundary, 0, verdict, "damaged", error);
    else
        error_set(error, name,
                  "not an archive; if it should be, huff-unpack --explain shows the fault");
    error->is_damage = true;
    return false;
}

static bool refuse_trailing_data(const struct boundary *boundary, uint64_t end, struct error *error)
{
    char cause[96];
    snprintf(cause, sizeof cause, "damaged: trailing data after byte %" PRIu64 " is not an archive",
             end);
    return fail_to_begin(boundary, end, NULL, cause, error);
}

/* How many bytes here are filler: zeros, or the one line end that is allowed. */
static size_t filler_size(const struct peek *peek, bool *had_line_end)
{
    const size_t zeros = peek_zeros_to_skip(peek);
    if (zeros > 0 || *had_line_end)
        return zeros;
    *had_line_end = true;
    if (peek->size >= 2 && memcmp(peek->bytes, "\r\n", 2) == 0)
        return 2;
    return peek->bytes[0] == '\n';
}

static bool is_at_stream(const struct boundary *boundary, const struct peek *peek)
{
    const struct reading_style *const style = boundary->style;
    if (style->raw_code)
        return false;
    if (numeric_has_magic(peek->bytes, peek->size))
        return true;
    if (style->splits_streams || (style->dialect && style->dialect != &dialects[DIALECT_LSB]))
        return false;
    return link_starts_piece(peek->bytes, peek->size);
}

static bool starts_with_header(const struct peek *peek)
{
    return header_detect(NULL, peek->bytes, peek->size).fault == HEADER_SOUND;
}

/* A damaged backup's part of the map may begin with another archive, and that one's padding. */
static bool is_padding_before_backup(const struct boundary *boundary, const struct peek *peek)
{
    const uint64_t offset = offset_now(boundary);
    const struct part *const part = map_part_at(boundary->map, offset);
    return part->sum == SUM_DIFFERS && offset > part->start && peek_zeros_to_skip(peek) > 0 &&
           !starts_with_header(peek);
}

/*
 * The archive before has ended within a backup. Unless the backup starts just here, that archive
 * was cut short, and the decoder has run on and met an ARCHIVE_END by chance.
 */
static bool check_backup_start(const struct boundary *boundary, const struct peek *peek,
                               struct error *error)
{
    const uint64_t offset = offset_now(boundary);
    const struct part *const part = map_part_at(boundary->map, offset);
    if (boundary->current.trailer.version == TRAILER_MORE)
        return fail_to_begin(boundary, offset, NULL, CUT_SHORT PROMISED ": found another backup",
                             error);
    if (offset == part->start || (part->sum == SUM_DIFFERS && starts_with_header(peek)))
        return true;
    return fail_to_begin(boundary, offset, NULL, RUNS_INTO_BACKUP, error);
}

bool boundary_find_next(struct boundary *boundary, bool takes_streams, enum boundary_find *found,
                        struct error *error)
{
    const struct reading_style *const style = boundary->style;
    const uint64_t end = offset_now(boundary);
    const bool must_follow = boundary->current.trailer.version == TRAILER_MORE;
    /* In a code with no end symbol the whole input is one message, even if it is empty. */
    const bool is_endless =
        style->message_decoder && message_decoder_is_endless(style->message_decoder);
    const bool may_end = !must_follow && !(is_endless && boundary->archives == 0);
    bool had_line_end = false;
    for (struct peek peek;
         member_reader_peek(boundary->members, &peek, sizeof peek.bytes, error);) {
        const uint64_t offset = offset_now(boundary);
        if (peek.size == 0 && offset == 0 && !is_endless)
            return fail(error, boundary->source->name, "not an archive: it is empty");
        bool is_in_backup = false;
        if (!by_catalog_claims(boundary->backups, 8 * offset, &is_in_backup, error))
            return false;
        *found = FOUND_BACKUP;
        if (is_in_backup && (must_follow || !is_padding_before_backup(boundary, &peek)))
            return check_backup_start(boundary, &peek, error);
        *found = FOUND_END;
        if (peek.size == 0 && may_end)
            return true;
        *found = FOUND_STREAM;
        if (takes_streams && is_at_stream(boundary, &peek))
            return true;

        /* What is chained to an archive, a catalog above all, need not be in its dialect. */
        const struct header_verdict verdict =
            header_detect(must_follow ? NULL : style->dialect, peek.bytes, peek.size);
        *found = FOUND_ARCHIVE;
        if (style->raw_code || verdict.fault == HEADER_SOUND) {
            const bool is_lsb = style->raw_code && !style->dialect;
            boundary_begin(boundary, is_lsb ? &dialects[DIALECT_LSB] : verdict.dialect);
            return true;
        }
        if (offset == 0)
            return refuse_input(boundary, &peek, &verdict, error);
        if (must_follow)
            return fail_to_begin(boundary, end, &verdict,
                                 verdict.fault == HEADER_CUT_SHORT
                                     ? CUT_SHORT PROMISED
                                     : "damaged: no sound header" PROMISED,
                                 error);

        const size_t filler = filler_size(&peek, &had_line_end);
        if (filler == 0)
            return refuse_trailing_data(boundary, end, error);
        member_reader_seek(boundary->members, 8 * (offset + filler));
    }
    return false;
}

void boundary_end_at(struct boundary *boundary, uint64_t offset, struct trailer trailer)
{
    boundary->current.end = offset;
    boundary->current.trailer = trailer;
    boundary->archives += trailer.version != TRAILER_MORE;
    boundary->checksums += trailer.version == TRAILER_LAST;
    source_tap_from(boundary->source, offset, SINK_NOWHERE);
    member_reader_seek(boundary->members, 8 * offset);
}

void boundary_pass(struct boundary *boundary, uint64_t start, uint64_t end, struct trailer trailer)
{
    boundary->previous = boundary->current;
    boundary->current = (struct extent){.start = start};
    boundary_end_at(boundary, end, trailer);
}

/* An archive has ended, and no trailer follows. Checks that it never had one, and needs none. */
static bool check_no_trailer_is_missing(const struct boundary *boundary, size_t bytes_left,
                                        struct error *error)
{
    const struct damage_site site = member_reader_site(boundary->members);
    const uint64_t end = offset_now(boundary);
    if (boundary_is_chained(boundary))
        return fail_damaged(error, site, 8 * end, "%s, expected a checksum trailer",
                            bytes_left < TRAILER_MAGIC_SIZE ? CUT_SHORT ": found its end"
                                                            : "damaged: found other data");

    /* Damage can carry the decoder into the trailer, to find an ARCHIVE_END there by chance. */
    const size_t behind = (size_t)MIN(end - boundary->current.start, TRAILER_SIZE);
    uint8_t bytes[2 * TRAILER_SIZE];
    const ssize_t got =
        source_read(boundary->source, end - behind, bytes, behind, sizeof bytes, error);
    if (got < 0)
        return false;
    if (trailer_find(bytes, (size_t)got) < MIN(behind, (size_t)got))
        return fail_damaged(error, site, 8 * end,
                            "damaged: the data runs into the checksum trailer: found ARCHIVE_END "
                            "inside it, expected one before");
    return !boundary->style->needs_checksum ||
           fail(error, site.archive, "has no checksum, and --checksum insists on one");
}

bool boundary_read_trailer(struct boundary *boundary, struct error *error)
{
    const struct damage_site site = member_reader_site(boundary->members);
    const uint64_t end = offset_now(boundary);
    const bool raw = boundary->style->raw_code;
    struct peek peek;
    member_reader_seek(boundary->members, 8 * end);
    if (!member_reader_peek(boundary->members, &peek, TRAILER_SIZE, error))
        return false;
    if (raw || peek.size < TRAILER_MAGIC_SIZE || !trailer_has_magic(peek.bytes)) {
        if (!raw && !check_no_trailer_is_missing(boundary, peek.size, error))
            return false;
        boundary_end_at(boundary, end, (struct trailer){0});
        return true;
    }

    const struct trailer trailer = trailer_read(peek.bytes);
    if (peek.size > TRAILER_MAGIC_SIZE && !trailer_is_known(trailer))
        return fail_damaged(error, site, 8 * end,
                            "the checksum trailer is damaged, or of a later version: found version "
                            "%u, expected 1 or 2",
                            trailer.version);
    if (peek.size < TRAILER_SIZE)
        return fail_damaged(error, site, 8 * end,
                            "the checksum trailer is cut short: found %zu bytes, expected %d",
                            peek.size, TRAILER_SIZE);
    if (!source_tap_until(boundary->source, end, error))
        return false;
    boundary_end_at(boundary, end + TRAILER_SIZE, trailer);
    return true;
}

bool boundary_check(const struct boundary *boundary, const struct extent *archive,
                    struct error *error)
{
    return archive->trailer.version == TRAILER_NONE || !archive->has_trusted_start ||
           damage_check_sum(member_reader_site(boundary->members), archive->start,
                            archive->checksum, archive->trailer.checksum, error);
}

void boundary_restart_at(struct boundary *boundary, uint64_t offset)
{
    boundary->current = boundary->previous = (struct extent){.start = offset};
    source_tap_from(boundary->source, offset, SINK_NOWHERE);
    member_reader_seek(boundary->members, 8 * offset);
}

void boundary_resume_at(struct boundary *boundary, uint64_t bit, const struct dialect *dialect)
{
    member_reader_seek(boundary->members, bit);
    if (boundary->current.trailer.version != TRAILER_NONE) {
        boundary->current.trailer = (struct trailer){0};
        boundary_begin(boundary, dialect);
    } else if (dialect != member_reader_heading(boundary->members)->dialect) {
        member_reader_use(boundary->members, dialect, false);
    }
    boundary->current.has_trusted_start = false;
}
