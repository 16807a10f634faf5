#include "job/unpack/trust.h"

enum trust_verdict trust_so_far(const struct trust *trust)
{
    return archive_summary(trust->reader).met_damage ? TRUST_DAMAGED : trust->verdict;
}

bool trust_is_in_backup(const struct trust *trust, const struct member *member)
{
    const struct part *const part = map_part_at(trust->map, member->start / 8);
    return part && part->is_backup;
}

/* Sets `*all_match` if checksums cover the input from this member on, and match. */
static bool compare_sums(const struct trust *trust, const struct member *member, bool *all_match,
                         struct error *error)
{
    const struct part *part = map_part_at(trust->map, member->start / 8);
    *all_match = part && part->start == member->start / 8 && !part->is_backup;
    for (; part && *all_match; part = map_next(trust->map, part))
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
    for (const struct member *member = first; ok && member;)
        ok = archive_next(reader, &member, error) && (!member || archive_skip(reader, error));
    archive_close(reader);
    return ok;
}

/* Comparing checksums is quick. Only decoding tells what is wrong, or vouches for what has none. */
bool trust_settle(struct trust *trust, const struct member *member, struct error *error)
{
    if (trust_so_far(trust) != TRUST_UNKNOWN)
        return true;
    bool all_match = false;
    if (!compare_sums(trust, member, &all_match, error))
        return false;
    const bool is_sound = all_match || decode_rest(trust, member, error);
    trust->verdict = is_sound ? TRUST_SOUND : TRUST_DAMAGED;
    return is_sound || error->is_damage;
}
