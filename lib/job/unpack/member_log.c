#include "job/unpack/member_log.h"

#include "base/path.h"

/* The member's name is stored after it. */
struct record {
    struct member member;
    uint64_t crc; /* or NO_CRC */
};

#define NO_CRC UINT64_MAX

struct replay {
    struct member_log *log;
    const struct trailing_catalog *found;
    const char *archive;
    member_visitor *visit;
    void *context;

    uint64_t offset;      /* of the record after the current one */
    struct record record; /* its member starts at UINT64_MAX once there are no more */
    char name[NAME_MAX_SIZE + 1];
    struct member latest; /* to have been visited */
};

bool member_log_add(struct member_log *log, const struct member *member, const uint32_t *crc,
                    struct error *error)
{
    const struct record record = {*member, crc ? *crc : NO_CRC};
    return temp_buffer_append(&log->records, &record, sizeof record, error) &&
           temp_buffer_append_text(&log->records, member->name, error);
}

static bool next_record(struct replay *replay, struct error *error)
{
    struct temp_buffer *const records = &replay->log->records;
    replay->record.member.start = UINT64_MAX;
    const bool ok =
        replay->offset == temp_buffer_size(records) ||
        (temp_buffer_read(records, &replay->offset, &replay->record, sizeof replay->record,
                          error) &&
         temp_buffer_read_text(records, &replay->offset, replay->name, sizeof replay->name, error));
    replay->record.member.name = replay->name;
    return ok;
}

/* Visits the members that start before `bit`, none of which has an entry. */
static bool pass_members_before(struct replay *replay, uint64_t bit, struct error *error)
{
    const struct trailing_catalog *const found = replay->found;
    for (const struct member *const member = &replay->record.member; member->start < bit;) {
        const bool needs_entry = found && member->start >= 8 * found->archive_start;
        /* An archive must have a member, so a backup of no files has an empty one, called "./". */
        const bool is_placeholder = needs_entry && found->catalog->starts.size == 0 &&
                                    member->start == 8 * found->archive_start &&
                                    path_ends_in_slash(member->name) && member->sizes.plain == 0;
        struct error damage;
        if (needs_entry)
            damage_set(&damage,
                       (struct damage_site){replay->archive, NULL, member->number, member->name},
                       member->start, "damaged: found a member, expected none here by the catalog");
        replay->latest = *member;
        if ((!is_placeholder &&
             !replay->visit(replay->context, member, needs_entry ? &damage : NULL, error)) ||
            !next_record(replay, error))
            return false;
    }
    return true;
}

static bool check_record(const struct replay *replay, const struct member *described,
                         struct error *damage)
{
    const struct record *const record = &replay->record;
    const struct entry *const entry = described->entry;
    const struct damage_site site = {replay->archive, NULL, described->number, entry->name};
    if (record->member.start != described->start)
        return fail_damaged(damage, site, described->start,
                            "damaged: found no sound member, expected the catalog's");
    const struct checksum content = {record->member.sizes.plain,
                                     record->crc == NO_CRC ? entry->crc : (uint32_t)record->crc};
    return damage_check_name(site, described->start, record->member.name, entry, damage) &&
           damage_check_content(site, described->start, content, entry, damage);
}

static bool visit_entry(struct replay *replay, const struct entry *entry, struct error *error)
{
    const uint64_t start =
        8 * replay->found->archive_start + (entry->has_member ? entry->start : 0);
    if (!pass_members_before(replay, start, error))
        return false;
    const struct member *const logged = &replay->record.member;
    const bool has_record = entry->has_member && logged->start == start;
    const struct member *const neighbour = logged->start < UINT64_MAX ? logged : &replay->latest;
    replay->latest = (struct member){
        .name = entry->name,
        .number = has_record ? logged->number : replay->latest.number + entry->has_member,
        .start = start,
        .dialect = neighbour->dialect ? neighbour->dialect : &dialects[DIALECT_LSB],
        .sizes = has_record ? logged->sizes : (struct member_sizes){0},
        .entry = entry,
    };
    struct error damage;
    const bool agrees = !entry->has_member || check_record(replay, &replay->latest, &damage);
    return replay->visit(replay->context, &replay->latest, agrees ? NULL : &damage, error) &&
           (!has_record || next_record(replay, error));
}

bool member_log_replay(struct member_log *log, const struct trailing_catalog *found,
                       const char *archive, member_visitor *visit, void *context,
                       struct error *error)
{
    struct replay replay = {
        .log = log, .found = found, .archive = archive, .visit = visit, .context = context};
    struct catalog_cursor cursor = {0};
    bool ok = next_record(&replay, error);
    for (const struct entry *entry = NULL;
         ok && found && (ok = catalog_next(found->catalog, &cursor, &entry, error)) && entry;)
        ok = visit_entry(&replay, entry, error);
    ok = ok && pass_members_before(&replay, UINT64_MAX, error);
    catalog_rewind(&cursor);
    temp_buffer_free(&log->records);
    return ok;
}
