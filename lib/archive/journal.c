#include "archive/journal.h"

#include <string.h>

#include "archive/read/boundary.h"
#include "base/path.h"

/* The member's name follows it. */
struct journal_record {
    uint64_t start;
    struct member_sizes sizes;
    const struct dialect *dialect;
    uint64_t crc;
};

bool journal_add(struct archive_reader *reader, uint64_t start, struct error *error)
{
    const struct member *const member = &reader->member;
    const struct journal_record record = {start, member->sizes, member->dialect, member->crc};
    reader->journal.dialect = member->dialect;
    return temp_buffer_append(&reader->journal.records, &record, sizeof record, error) &&
           temp_buffer_append_text(&reader->journal.records, member->name, error);
}

void journal_replay(struct archive_reader *reader)
{
    reader->journal.stage = reader->stage;
    reader->stage = STAGE_LATE;
    reader->journal.offset = 0;
    reader->journal.waiting = NULL;
    reader->entries_ended = !reader->has_catalog;
    reader->journal.member_number = reader->member_number;
    reader->member_number = reader->journal.members_before;
    /* Only the trailer knows which of several seeming archives the catalog's began with. */
    const uint64_t told =
        reader->archive_start - TRAILER_SIZE - reader->described.trailer.checksum.length;
    if (reader->has_catalog && told >= reader->journal.origin && told < reader->described.start)
        reader->described.start = told;
}

static bool end_replay(struct archive_reader *reader, struct error *error)
{
    const bool had_catalog = reader->has_catalog;
    if (had_catalog && reader->has_mismatch) {
        *error = reader->mismatch;
        return reader->has_mismatch = false;
    }
    temp_buffer_free(&reader->journal.records);
    reader->stage = reader->journal.stage;
    reader->member_number = reader->journal.member_number - had_catalog;
    reader->has_catalog = false;
    return !had_catalog || boundary_read_next_archive(reader, error);
}

static bool take_record(struct archive_reader *reader, const struct journal_record *record,
                        struct error *error)
{
    struct member *const member = &reader->member;
    member->sizes = record->sizes;
    member->dialect = record->dialect;
    member->crc = (uint32_t)record->crc;
    reader->journal.start = record->start;
    reader->journal.offset += sizeof *record;
    return temp_buffer_read_text(&reader->journal.records, &reader->journal.offset, member->name,
                                 error);
}

/* Whether the late member belongs to an earlier archive than the catalog's, or there is none. */
static bool is_undescribed(const struct archive_reader *reader, uint64_t start)
{
    return !reader->has_catalog || start < 8 * reader->described.start;
}

/* Where no entry has a member, the archive's one member is only there because it must be. */
static bool is_placeholder(const struct archive_reader *reader)
{
    const struct member *const member = &reader->member;
    return reader->has_catalog && reader->catalog.starts.size == 0 &&
           reader->journal.start == 8 * reader->described.start &&
           path_ends_in_slash(member->name) && member->sizes.plain == 0;
}

bool journal_next(struct archive_reader *reader, struct error *error)
{
    struct journal_record record = {.start = UINT64_MAX};
    if ((!reader->journal.waiting && !reader->entries_ended &&
         !catalog_next(&reader->catalog, &reader->journal.waiting, error)) ||
        (reader->journal.offset < temp_buffer_size(&reader->journal.records) &&
         !temp_buffer_read(&reader->journal.records, reader->journal.offset, &record, sizeof record,
                           error)))
        return false;
    const struct entry *const entry = reader->journal.waiting;
    reader->entries_ended = !entry;
    if (!entry && record.start == UINT64_MAX)
        return end_replay(reader, error);

    const uint64_t start =
        entry ? 8 * reader->described.start + (entry->has_member ? entry->start : 0) : UINT64_MAX;
    const bool has_record =
        record.start < start || (entry && entry->has_member && record.start == start);
    reader->member.is_late = true;
    reader->journal.start = start;
    reader->member_number += has_record || entry->has_member;
    reader->journal.is_missing = !has_record && entry->has_member;
    if (entry && (!has_record || record.start == start)) {
        reader_take_entry(reader, entry);
        reader->member.dialect =
            reader->journal.dialect ? reader->journal.dialect : reader->dialect;
        reader->journal.waiting = NULL;
    }
    if (has_record && !take_record(reader, &record, error))
        return false;
    if (!reader->member.entry)
        reader->member.is_late = is_undescribed(reader, record.start) ? reader->style.always_returns
                                                                      : !is_placeholder(reader);
    return true;
}

static bool check_member(const struct archive_reader *reader, struct error *error)
{
    const struct member *const member = &reader->member;
    const uint64_t bit = reader->journal.start;
    if (!member->entry)
        return fail_at_bit(reader, bit, error,
                           "damaged: found a member, expected none here by the catalog");
    if (reader->journal.is_missing)
        return fail_at_bit(reader, bit, error,
                           "damaged: found no sound member, expected the catalog's");
    if (strcmp(member->name, member->entry->name) != 0)
        return fail_at_bit(reader, bit, error,
                           "damaged: found the name '%s', expected the catalog's",
                           SHOWN(member->name));
    return reader_check_entry(reader, bit, error);
}

bool journal_check(struct archive_reader *reader, struct error *error)
{
    if (is_undescribed(reader, reader->journal.start) ||
        (reader->member.entry && !reader->member.entry->has_member) || check_member(reader, error))
        return true;
    reader->has_mismatch = false;
    return false;
}
