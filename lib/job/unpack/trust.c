#include "job/unpack/trust.h"

enum trust_verdict trust_so_far(const struct trust *trust)
{
    const struct archive_summary summary = archive_summary(trust->reader);
    if (summary.met_damage)
        return TRUST_DAMAGED;
    return summary.member_offset < trust->judged_until ? trust->verdict : TRUST_UNKNOWN;
}

bool trust_may_be_in_backup(const struct trust *trust, const struct member *member)
{
    const struct part *const part = map_part_at(trust->map, member->start / 8);
    if (!part || part->is_backup)
        return part;
    /* What follows a backup that could not be read is likely the next one, cut short. */
    const struct part *const before =
        part->start > 0 ? map_part_at(trust->map, part->start - 1) : NULL;
    return before && before->is_backup && archive_summary(trust->reader).met_damage;
}

/* The next offset after this member at which a backup starts or ends, or UINT64_MAX. */
static uint64_t end_of_stretch(const struct trust *trust, const struct member *member)
{
    const struct part *part = map_part_at(trust->map, member->start / 8);
    if (!part)
        return UINT64_MAX;
    if (part->is_backup)
        return part->end;
    do
        part = map_next(trust->map, part);
    while (part && !part->is_backup);
    return part ? part->start : UINT64_MAX;
}

/* Sets `*all_match` if checksums cover the stretch that starts at this member, and match. */
static bool compare_sums(const struct trust *trust, const struct member *member, bool *all_match,
                         struct error *error)
{
    const struct part *part = map_part_at(trust->map, member->start / 8);
    *all_match = part && part->start == member->start / 8 && !part->is_backup;
    for (; part && part->start < trust->judged_until && *all_match;
         part = map_next(trust->map, part))
        if (!map_check_sums(trust->source, part, all_match, error))
            return false;
    return true;
}

static bool decode_rest(const struct trust *trust, const struct member *first, struct error *error)
{
    struct source source = source_aside(trust->source);
    struct reading_style style = trust->style;
    style.salvages = false;
    style.on_catalog = NULL;
    struct archive_reader *const reader =
        archive_open_at(&source, style, trust->map, first, trust->workers, error);
    bool ok = reader;
    for (const struct member *member = NULL; ok;) {
        ok = archive_next(reader, &member, error);
        if (!member || member->start / 8 >= trust->judged_until)
            break;
        ok = archive_skip(reader, error);
    }
    archive_close(reader);
    return ok;
}

/* Comparing checksums is quick. Only decoding tells what is wrong, or vouches for what has none. */
bool trust_settle(struct trust *trust, const struct member *member, struct error *error)
{
    if (trust_so_far(trust) != TRUST_UNKNOWN)
        return true;
    /* --checksum refuses the whole input if any archive in it has none. */
    trust->judged_until = trust->style.needs_checksum ? UINT64_MAX : end_of_stretch(trust, member);
    bool all_match = false;
    if (!compare_sums(trust, member, &all_match, error))
        return false;
    const bool is_sound = all_match || decode_rest(trust, member, error);
    trust->verdict = is_sound ? TRUST_SOUND : TRUST_DAMAGED;
    return is_sound || error->is_damage;
}
