#include "archive/journal.h"

#include <string.h>

#include "archive/boundaries.h"
#include "base/path.h"

bool journal_add(struct archive_reader *reader, uint64_t start, struct error *error)
{
    const struct member *const member = &reader->member;
    const struct journal_record record = {start, member->sizes, member->dialect, member->crc};
    const bool is_first = spill_size(&reader->journal) == 0;
    reader->journal_dialect = member->dialect;
    reader->journal_is_placeholder =
        is_first && path_ends_in_slash(member->name) && member->sizes.plain == 0;
    return spill_append(&reader->journal, &record, sizeof record, error) &&
           spill_append_text(&reader->journal, member->name, error);
}

void journal_replay(struct archive_reader *reader)
{
    reader->stage_after_replay = reader->stage;
    reader->stage = STAGE_LATE;
    reader->journal_at = 0;
    reader->waiting = NULL;
    reader->entries_ended = !reader->has_catalog;
    reader->members_before_replay = reader->member_number;
    reader->member_number = reader->members_before_journal;
    /* Where no entry has a member, the archive's one member is only there because it must be. */
    if (reader->has_catalog && catalog_next_start(&reader->catalog) == UINT64_MAX &&
        reader->journal_is_placeholder)
        spill_free(&reader->journal);
}

static bool end_replay(struct archive_reader *reader, struct error *error)
{
    const bool had_catalog = reader->has_catalog;
    if (had_catalog && reader->has_mismatch) {
        *error = reader->mismatch;
        return reader->has_mismatch = false;
    }
    spill_free(&reader->journal);
    reader->stage = reader->stage_after_replay;
    reader->member_number = reader->members_before_replay - had_catalog;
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
    reader->late_start = record->start;
    reader->journal_at += sizeof *record;
    return spill_read_text(&reader->journal, &reader->journal_at, member->name, error);
}

bool journal_next(struct archive_reader *reader, struct error *error)
{
    struct journal_record record = {.start = UINT64_MAX};
    if ((!reader->waiting && !reader->entries_ended &&
         !catalog_next(&reader->catalog, &reader->waiting, error)) ||
        (reader->journal_at < spill_size(&reader->journal) &&
         !spill_read(&reader->journal, reader->journal_at, &record, sizeof record, error)))
        return false;
    const struct entry *const entry = reader->waiting;
    reader->entries_ended = !entry;
    if (!entry && record.start == UINT64_MAX)
        return end_replay(reader, error);

    const uint64_t start = !entry              ? UINT64_MAX
                           : entry->has_member ? 8 * reader->described.start + entry->start
                                               : 0;
    const bool has_record = !entry || (entry->has_member && record.start <= start);
    reader->member.is_late = true;
    reader->late_start = start;
    reader->member_number += has_record || entry->has_member;
    reader->is_missing = !has_record && entry->has_member;
    if (entry && (!has_record || record.start == start)) {
        reader_take_entry(reader, entry);
        reader->member.dialect =
            reader->journal_dialect ? reader->journal_dialect : reader->dialect;
        reader->waiting = NULL;
    }
    return !has_record || take_record(reader, &record, error);
}

static bool check_member(const struct archive_reader *reader, struct error *error)
{
    const struct member *const member = &reader->member;
    const uint64_t bit = reader->late_start;
    if (!member->entry)
        return fail_at_bit(reader, bit, error,
                           "damaged: found a member, expected none here by the catalog");
    if (reader->is_missing)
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
    if (!reader->has_catalog || (reader->member.entry && !reader->member.entry->has_member) ||
        check_member(reader, error))
        return true;
    reader->has_mismatch = false;
    return false;
}
