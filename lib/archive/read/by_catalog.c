#include "archive/read/by_catalog.h"

#include <inttypes.h>
#include <string.h>

#include "archive/catalog_reader.h"
#include "archive/format/header.h"
#include "archive/read/boundary.h"
#include "archive/read/member_reader.h"

static void seek(struct archive_reader *reader, uint64_t bit, const struct dialect *dialect)
{
    reader->dialect = dialect;
    bit_reader_seek(&reader->decoder.bits, bit);
    bit_reader_mirror(&reader->decoder.bits, dialect->mirrored);
}

/* The first header tells, unless it is damaged. Then the first member that can be read does. */
static const struct dialect *guess_dialect(const struct archive_reader *reader)
{
    uint8_t bytes[HEADER_MAX_SIZE];
    struct error error;
    const ssize_t got = source_read(reader->source, reader->described.start, bytes, sizeof bytes,
                                    sizeof bytes, &error);
    return header_detect(reader->style.dialect, bytes, (size_t)MAX(got, 0)).dialect;
}

bool indexed_begin(struct archive_reader *reader, struct error *error)
{
    const struct indexed_archive archive = reader->described;
    const uint64_t members_before = reader->member_number;
    reader->stage = STAGE_SEQUENCE;
    reader->archive_start = archive.start;
    reader->trailer = archive.trailer;
    reader->catalog_is_due = true;
    bit_reader_seek(&reader->decoder.bits, 8 * (indexed_end(&archive) + TRAILER_SIZE));
    const bool ok = boundary_read_next_archive(reader, error) && member_read_name(reader, error) &&
                    catalog_load(reader, error);
    reader->member_number = members_before;
    reader->described = archive;
    reader->catalog_end = reader_bit(reader);
    seek(reader, 8 * archive.start, guess_dialect(reader));
    if (!ok) {
        catalog_blame(reader, error);
        reader->trailer = (struct trailer){0};
        boundary_begin_archive(reader, reader->dialect);
        return false;
    }
    reader->stage = STAGE_INDEXED;
    reader->could_be_txt = reader->is_partly_read = reader->entries_ended = false;
    return true;
}

/* Members that are all sound leave only padding and unused codes for this to find. */
static bool check_whole(struct archive_reader *reader, struct error *error)
{
    const struct indexed_archive *const archive = &reader->described;
    struct checksum actual = {0};
    reader->has_name = false;
    return reader->is_partly_read ||
           (checksum_add_range(&actual, reader->source, archive->start, indexed_end(archive),
                               error) &&
            boundary_compare(reader, archive->start, actual, archive->trailer.checksum, error));
}

static bool end_archive(struct archive_reader *reader, struct error *error)
{
    if (!check_whole(reader, error)) {
        reader->is_partly_read = true;
        return false;
    }
    reader->stage = STAGE_SEQUENCE;
    reader->trailer.version = TRAILER_LAST;
    reader->has_catalog = false;
    bit_reader_seek(&reader->decoder.bits, reader->catalog_end);
    return boundary_read_next_archive(reader, error);
}

bool indexed_next(struct archive_reader *reader, struct error *error)
{
    const struct entry *entry = NULL;
    if (!reader->entries_ended && !catalog_next(&reader->catalog, &entry, error))
        return false;
    reader->entries_ended = !entry;
    if (!entry)
        return end_archive(reader, error);
    reader_take_entry(reader, entry);
    if (!entry->has_member)
        return true;
    const uint64_t base = 8 * reader->described.start;
    const uint64_t next = catalog_next_start(&reader->catalog);
    reader->member_number++;
    reader->member_start = base + entry->start;
    reader->member_end = next < UINT64_MAX ? base + next
                                           : index_last_bit(reader->source, &reader->described,
                                                            reader->dialect, reader->member_start);
    reader->member.sizes = (struct member_sizes){
        entry->size, reader->member_end - MIN(reader->member_start, reader->member_end)};
    return true;
}

static bool read_heading(struct archive_reader *reader, const struct dialect *dialect,
                         struct error *error)
{
    const char *const name = reader->member.name;
    const uint64_t start = reader->member_start;
    seek(reader, start, dialect);
    reader->member_number--;
    if (!boundary_read_header(reader, error) || !member_read_name(reader, error))
        return false;
    if (reader->name_size == strlen(name) && memcmp(reader->lead, name, reader->name_size) == 0)
        return true;
    char found[NAME_MAX_SIZE + 1] = {0};
    memcpy(found, reader->lead, reader->name_size);
    return fail_at_bit(reader, start, error, "damaged: found the name '%s', expected the catalog's",
                       SHOWN(found));
}

static bool read_heading_in_any_dialect(struct archive_reader *reader, struct error *error)
{
    const struct dialect *const usual = reader->dialect;
    if (read_heading(reader, usual, error))
        return true;
    struct error ignored;
    for (int i = 0; error->is_damage && !reader->style.dialect && i < DIALECT_COUNT; i++)
        if (&dialects[i] != usual && read_heading(reader, &dialects[i], &ignored))
            return true;
    reader->dialect = usual;
    return false;
}

/* Without a bound, each damaged member could run on through all the others. */
struct bounded {
    struct archive_reader *reader;
    struct summing summing;
};

static bool pass_within_size(void *context, const struct iovec *pieces, size_t count,
                             struct error *error)
{
    struct bounded *const bounded = context;
    const struct archive_reader *const reader = bounded->reader;
    const uint64_t size = reader->member.entry->size;
    if (bounded->summing.checksum.length > MIN(size, reader->member.sizes.packed_bits))
        return fail_at_bit(reader, reader->member_start, error,
                           "damaged: found no terminator, expected one after the catalog's %" PRIu64
                           " bytes",
                           size);
    return sink_gather(summing_sink(&bounded->summing), pieces, count, error);
}

static bool read_member(struct archive_reader *reader, struct sink sink, struct error *error)
{
    struct member *const member = &reader->member;
    struct bounded bounded = {reader, {.sink = sink}};
    unsigned terminator = 0;
    member->sizes.plain = 0;
    if (!read_heading_in_any_dialect(reader, error) ||
        !member_read_content(reader, (struct sink){pass_within_size, &bounded},
                             &member->sizes.plain, &terminator, error))
        return false;
    member->crc = bounded.summing.checksum.crc;
    member->dialect = reader->dialect;
    if (!reader_check_entry(reader, reader->member_start, error))
        return false;
    const uint64_t end = reader_bit(reader);
    const bool is_last = catalog_next_start(&reader->catalog) == UINT64_MAX;
    return (is_last ? terminator == ARCHIVE_END && (end + 7) / 8 == indexed_end(&reader->described)
                    : terminator == ONE_MORE_FILE && end == reader->member_end) ||
           fail_at_bit(reader, end, error,
                       "damaged: found its end here, expected %s before byte %" PRIu64 ", bit %u",
                       is_last ? "ARCHIVE_END" : "ONE_MORE_FILE", reader->member_end / 8,
                       (unsigned)(reader->member_end % 8));
}

bool indexed_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    if (!reader->member.entry->has_member || read_member(reader, sink, error))
        return true;
    reader->is_partly_read = true;
    return false;
}
