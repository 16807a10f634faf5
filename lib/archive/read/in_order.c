#include "archive/read/in_order.h"

#include "archive/catalog_reader.h"
#include "archive/journal.h"
#include "archive/read/boundary.h"
#include "archive/read/member_reader.h"
#include "archive/read/search.h"
#include "archive/stream/holdback.h"
#include "archive/stream/stream.h"

static bool read_name(struct archive_reader *reader, struct error *error)
{
    if (!member_read_name(reader, error))
        return false;
    if (reader->style.streams != STREAMS_ONLY)
        return true;
    if (reader->name_size > 0)
        return guard_refuse(reader, "a member has a name", error);
    return reader->dialect == &dialects[DIALECT_LSB] ||
           guard_refuse(reader, "the dialect is not lsb", error);
}

bool sequence_fail(struct archive_reader *reader, struct error *error)
{
    catalog_blame(reader, error);
    if (error->is_damage && reader->stage == STAGE_SEQUENCE)
        reader->stage = STAGE_LOST;
    return false;
}

/* In a file, the index has told whether a catalog may come. */
static bool keeps_journal(const struct archive_reader *reader)
{
    return reader->style.reach > 0 && (!reader->source->seekable || reader->index.has_chain);
}

/* With no journal to hold it against, the archive's checksum is all there is to go by. */
static bool pass_catalog(struct archive_reader *reader, struct error *error)
{
    if (reader->style.reach > 0)
        reader->notify(NOTICE_WARNING, reader->source->name,
                       "a catalog lies too far from the end to be used; a pipe would find it");
    catalog_clear(&reader->catalog);
    reader->has_catalog = false;
    reader->has_deferred = reader->has_mismatch;
    if (reader->has_mismatch)
        reader->deferred = reader->mismatch;
    reader->has_mismatch = false;
    return boundary_read_next_archive(reader, error);
}

bool sequence_next(struct archive_reader *reader, bool *found, struct error *error)
{
    if (!read_name(reader, error))
        return false;
    if (catalog_is_next(reader)) {
        if (!catalog_load(reader, error))
            return false;
        if (!keeps_journal(reader))
            return pass_catalog(reader, error);
        journal_replay(reader);
        return true;
    }
    if (reader->has_mismatch) {
        *error = reader->mismatch;
        return false;
    }
    reader->had_names = reader->had_names || reader->name_size > 0;
    reader->member.may_return = keeps_journal(reader);
    if (temp_buffer_size(&reader->journal.records) == 0) {
        reader->journal.members_before = reader->member_number - 1;
        reader->journal.origin = reader->archive_start;
    }
    memcpy(reader->member.name, reader->lead, reader->name_size);
    reader->member.name[reader->name_size] = '\0';
    reader->member.dialect = reader->dialect;
    reader->member.sizes = (struct member_sizes){0};
    return *found = true;
}

/* The pieces after a stream's first go faster whole than as members. */
static bool read_more_pieces(struct archive_reader *reader, struct sink sink, uint64_t *end_bit,
                             struct error *error)
{
    struct stream_position position = {reader_bit(reader) / 8, reader->trailer,
                                       reader->member.sizes.plain, reader->member_number, *end_bit};
    source_tap_from(reader->source, position.offset, SINK_NOWHERE);
    if (!stream_read_ahead(reader->source, reader->decoder.workers, &position, sink, error))
        return false;
    bit_reader_seek(&reader->decoder.bits, 8 * position.offset);
    reader->trailer = position.trailer;
    reader->member.sizes.plain = position.plain_size;
    reader->member_number = position.pieces;
    *end_bit = position.end_bit;
    return true;
}

/* Reads from a terminator to the end of the next header. */
static bool read_sequel(struct archive_reader *reader, unsigned terminator, struct guard *guard,
                        uint64_t *end_bit, struct error *error)
{
    const bool strict = reader->style.streams == STREAMS_ONLY;
    if (terminator == ONE_MORE_FILE)
        return (!strict || guard_refuse(reader, "a piece has several members", error)) &&
               boundary_read_header(reader, error) && guard_release(guard, error);

    if (!boundary_read_trailer(reader, error))
        return false;
    if (reader->trailer.version == 0)
        return (!strict || guard_refuse(reader, "there is no checksum trailer", error)) &&
               boundary_read_next_archive(reader, error) && guard_release(guard, error);
    const bool in_stream = !reader->had_names && reader->trailer.version == TRAILER_MORE &&
                           reader->style.grouping != GROUP_NOTHING;
    return guard_release(guard, error) &&
           (!in_stream || read_more_pieces(reader, guard->sink, end_bit, error)) &&
           boundary_read_next_archive(reader, error);
}

/* Reads one stored member and the next header. `*end_bit` is where its terminator ends. */
static bool read_part(struct archive_reader *reader, struct sink sink, uint64_t *end_bit,
                      struct error *error)
{
    struct guard guard = {reader, sink,
                          reader->name_size > 0 || reader->style.streams == STREAMS_UNGUARDED};
    const bool stands_for_catalog = reader->catalog_is_due;
    unsigned terminator = 0;
    if (!member_read_content(reader, guard_sink(&guard), &reader->member.sizes.plain, &terminator,
                             error))
        return sequence_fail(reader, error);
    *end_bit = reader_bit(reader);
    if (read_sequel(reader, terminator, &guard, end_bit, error)) {
        reader->catalog_is_due = reader->catalog_is_due && reader->is_first;
        return true;
    }
    /* A checksum that matched vouches for the member as well as a header would have. */
    const bool is_vouched =
        reader->catalog_is_due && reader->trailer.version == TRAILER_MORE && !reader->has_mismatch;
    reader->catalog_is_due = reader->catalog_is_due || stands_for_catalog;
    sequence_fail(reader, error);
    if (!error->is_damage || stands_for_catalog || !(is_vouched || reader->style.salvages))
        return false;
    if (!is_vouched)
        reader->notify(NOTICE_OMISSION, member_title(reader->member.name),
                       "is followed by damage, and may be wrong or cut short");
    reader->deferred = *error;
    return reader->has_deferred = true;
}

static bool may_continue(const struct archive_reader *reader)
{
    const bool starts_piece = reader->chained && !reader->had_members;
    return !*reader->member.name && !reader->at_end && reader->stage == STAGE_SEQUENCE &&
           (reader->style.grouping == GROUP_NAMELESS ||
            (reader->style.grouping == GROUP_STREAMS && starts_piece));
}

/* What follows damage in a stream belongs to the same file, so it cannot wait for archive_next. */
static bool mend_stream(struct archive_reader *reader, struct error *error)
{
    while (reader->stage == STAGE_LOST) {
        reader->notify(NOTICE_OMISSION, NULL, "%s", error->text);
        reader->has_deferred = false;
        if (!salvage_search(reader, error) && !sequence_fail(reader, error) && !error->is_damage)
            return false;
    }
    return true;
}

static bool read_parts(struct archive_reader *reader, struct sink sink, struct error *error)
{
    const uint64_t start = reader->member_start;
    const bool mends = reader->style.salvages && !*reader->member.name;
    for (uint64_t end_bit = start;;) {
        const bool ok = read_part(reader, sink, &end_bit, error);
        reader->member.sizes.packed_bits = end_bit - start;
        if (mends && reader->stage == STAGE_LOST ? !mend_stream(reader, error) : !ok)
            return false;
        if (!may_continue(reader))
            return true;
        if (!read_name(reader, error))
            return sequence_fail(reader, error);
        if (reader->name_size > 0)
            return true;
    }
}

bool sequence_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    if (!reader->member.may_return)
        return read_parts(reader, sink, error);
    const uint64_t start = reader->member_start;
    struct summing summing = {.sink = sink};
    if (!read_parts(reader, summing_sink(&summing), error))
        return false;
    reader->member.crc = summing.checksum.crc;
    return journal_add(reader, start, error);
}
