#include "archive/read/survey.h"

#include <stdlib.h>

#include "archive/read/member_reader.h"
#include "archive/read/search.h"

/* How many times over the damaged members may run on through the others, all told. */
enum { RETRIES_ALLOWED = 32 };

enum { LONG_MEMBER_BITS = 8 * 64 * 1024 };

/* What the survey has seen of one member of the catalog. */
struct finding {
    uint64_t size, stated_bit; /* from its entry */
    uint64_t bit;              /* at which it starts, or SURVEY_NOT_FOUND */

    /*
     * A stranger is a member whose name is not in the catalog. These are for the last one that came
     * where this member was due: the bit after its first, or 0 if there was none, and its size.
     */
    uint64_t past_stranger, stranger_size;
};

struct surveyor {
    struct survey *survey;
    const struct survey_request *request;
    struct source source;
    struct member_reader *members;
    struct hash_table names;            /* a name -> the index of the largest member that has it */
    char first_name[NAME_MAX_SIZE + 1]; /* of the catalog's first member */
    bool first_name_recurs;

    bool has_begun; /* a name from the catalog has been seen since the last end of an archive */
    /* Where the first whole member since then ends that had such a name but other content; or 0. */
    uint64_t other_version_end;
    size_t due; /* the index of the member after the latest that was found */
};

/* A header that the search has come upon, and what could be decoded after it. */
struct sighting {
    uint64_t start, end;
    const struct finding *namesake; /* the largest member of that name; NULL for a stranger */
    struct checksum content;
    unsigned terminator; /* 0 if none was reached */
};

struct key {
    size_t size;
    char bytes[sizeof(uint64_t) + sizeof(uint32_t) + NAME_MAX_SIZE];
};

static void make_key(struct key *key, const char *name, struct checksum content)
{
    enum { CRC_AT = sizeof content.length, NAME_AT = CRC_AT + sizeof content.crc };
    key->size = NAME_AT + strlen(name);
    memcpy(key->bytes, &content.length, sizeof content.length);
    memcpy(key->bytes + CRC_AT, &content.crc, sizeof content.crc);
    memcpy(key->bytes + NAME_AT, name, key->size - NAME_AT);
}

static const uint64_t *index_of(const struct survey *survey, const char *name,
                                struct checksum content)
{
    struct key key;
    make_key(&key, name, content);
    return hash_table_find(&survey->numbers, key.bytes, key.size);
}

static struct finding *findings_of(const struct survey *survey)
{
    return (struct finding *)(void *)survey->findings.bytes;
}

static size_t count_of(const struct survey *survey)
{
    return survey->findings.size / sizeof(struct finding);
}

/* False if memory is short. */
static bool add_entry(struct surveyor *surveyor, const struct entry *entry)
{
    struct survey *const survey = surveyor->survey;
    const size_t index = count_of(survey);
    const size_t name_size = strlen(entry->name);
    if (index == 0)
        memcpy(surveyor->first_name, entry->name, name_size + 1);
    else if (strcmp(entry->name, surveyor->first_name) == 0)
        surveyor->first_name_recurs = true;

    const uint64_t *const namesake = hash_table_find(&surveyor->names, entry->name, name_size);
    const bool is_largest = !namesake || entry->size > findings_of(survey)[*namesake].size;
    struct key key;
    make_key(&key, entry->name, (struct checksum){entry->size, entry->crc});
    return (!is_largest || hash_table_put(&surveyor->names, entry->name, name_size, index)) &&
           hash_table_put(&survey->numbers, key.bytes, key.size, index) &&
           buffer_append(&survey->findings,
                         &(struct finding){.size = entry->size,
                                           .stated_bit = entry->start,
                                           .bit = SURVEY_NOT_FOUND},
                         sizeof(struct finding));
}

static bool add_entries(struct surveyor *surveyor, struct error *error)
{
    struct catalog_cursor cursor = {0};
    const struct entry *entry = NULL;
    bool ok = true;
    do {
        ok = catalog_next(surveyor->request->catalog, &cursor, &entry, error);
        if (ok && entry && entry->has_member && !add_entry(surveyor, entry))
            ok = fail_memory(error);
    } while (ok && entry);
    catalog_rewind(&cursor);
    return ok;
}

static bool read_name(struct surveyor *surveyor, struct sighting *sighting,
                      const struct dialect *dialect, struct error *error)
{
    member_reader_seek(surveyor->members, sighting->start);
    member_reader_use(surveyor->members, dialect, false);
    if (!member_read_header(surveyor->members, 0, error) ||
        !member_read_name(surveyor->members, 0, error))
        return false;
    const char *const name = member_reader_heading(surveyor->members)->name;
    const uint64_t *const index = hash_table_find(&surveyor->names, name, strlen(name));
    sighting->namesake = index ? &findings_of(surveyor->survey)[*index] : NULL;
    return true;
}

/* The txt dialect has the same headers as lsb, so only the name can tell them apart. */
static bool read_name_in_any_layout(struct surveyor *surveyor, struct sighting *sighting,
                                    const struct dialect *dialect, struct error *error)
{
    const bool has_name = read_name(surveyor, sighting, dialect, error);
    const bool may_be_txt = dialect == &dialects[DIALECT_LSB] && !surveyor->request->style->dialect;
    if (sighting->namesake || !may_be_txt || !(has_name || error->is_damage))
        return has_name;
    if (read_name(surveyor, sighting, &dialects[DIALECT_TXT], error)) {
        if (sighting->namesake || !has_name)
            return true;
    } else if (!error->is_damage) {
        return false;
    }
    return read_name(surveyor, sighting, dialect, error);
}

static bool add_content(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    struct sighting *const sighting = context;
    if (sighting->namesake && sighting->content.length > sighting->namesake->size) {
        error_set(error, NULL, "a member is longer than its entry says");
        error->is_damage = true;
        return false;
    }
    return sink_gather(checksum_sink(&sighting->content), spans, count, error);
}

/*
 * Whether the terminator that has just been read is a true one. Decoding that has gone astray comes
 * to a terminator too, sooner or later, but hardly ever to one that a sound header follows.
 */
static bool check_sequel(struct surveyor *surveyor, unsigned terminator, bool *is_sound,
                         struct error *error)
{
    struct member_reader *const members = surveyor->members;
    if (terminator == ONE_MORE_FILE) {
        *is_sound = member_read_header(members, 0, error);
        return *is_sound || error->is_damage;
    }
    struct peek peek;
    size_t zeros = 0;
    uint64_t offset = (member_reader_tell(members) + 7) / 8;
    do {
        offset += zeros;
        member_reader_seek(members, 8 * offset);
        if (!member_reader_peek(members, &peek, HEADER_MAX_SIZE, error))
            return false;
        *is_sound = header_detect(NULL, peek.bytes, peek.size).fault == HEADER_SOUND;
        zeros = peek_zeros_to_skip(&peek);
    } while (!*is_sound && zeros > 0);
    return true;
}

/*
 * Sets `*follows` if the next member of the catalog starts at this bit. What follows the last
 * member is the trailer.
 */
static bool check_successor(struct surveyor *surveyor, size_t index, uint64_t bit,
                            const struct dialect *dialect, bool *follows, struct error *error)
{
    const uint64_t trailer_at = surveyor->request->backup->trailer_at;
    const bool is_last = index + 1 == count_of(surveyor->survey);
    *follows = is_last && (bit + 7) / 8 == trailer_at;
    if (is_last || bit / 8 >= trailer_at)
        return true;
    struct sighting next = {.start = bit};
    if (!read_name_in_any_layout(surveyor, &next, dialect, error))
        return error->is_damage;
    *follows = next.namesake == &findings_of(surveyor->survey)[index + 1];
    return true;
}

/* How many bits the catalog says that a member takes. The last one's padding is included. */
static uint64_t stated_bits(const struct surveyor *surveyor, size_t index)
{
    const struct finding *const findings = findings_of(surveyor->survey);
    const uint64_t end = index + 1 < count_of(surveyor->survey)
                             ? findings[index + 1].stated_bit
                             : 8 * surveyor->request->stated_length;
    return end - MIN(end, findings[index].stated_bit);
}

/* Notes that what lies before this bit is not the backup's. */
static void disown(struct surveyor *surveyor, uint64_t bit)
{
    surveyor->survey->first_bit = MAX(surveyor->survey->first_bit, bit);
    surveyor->has_begun = false;
    surveyor->other_version_end = 0;
}

/* Damage to a name can move its end, and so change the size, but not the packed length. */
static void note_stranger(struct surveyor *surveyor, const struct sighting *sighting)
{
    struct finding *const due = &findings_of(surveyor->survey)[surveyor->due];
    const uint64_t spare = stated_bits(surveyor, surveyor->due) - (sighting->end - sighting->start);
    const uint64_t most_padding = surveyor->due + 1 == count_of(surveyor->survey) ? 7 : 0;
    due->past_stranger = sighting->start + 1;
    due->stranger_size = spare <= most_padding ? due->size : sighting->content.length;
}

/*
 * Decides whether a sighting belongs to some other archive. A stranger ahead of all the backup's
 * members does, unless it stands just where the trailer puts the first of them, whose name must
 * then be damaged. A stranger among them is judged by settle_strangers.
 */
static bool judge_owner(struct surveyor *surveyor, const struct sighting *sighting,
                        const struct dialect *dialect, struct error *error)
{
    const char *const name = member_reader_heading(surveyor->members)->name;
    const bool is_listed = index_of(surveyor->survey, name, sighting->content);
    const bool starts_again = sighting->start % 8 == 0 && surveyor->has_begun &&
                              !surveyor->first_name_recurs &&
                              strcmp(name, surveyor->first_name) == 0;
    const struct survey_request *const request = surveyor->request;
    /*
     * What came before is a repeat, or an earlier, cut backup, which matters only if it differs. A
     * member that ran on through this header is no other version, but the one that the repeat hit.
     */
    const bool differed =
        surveyor->other_version_end > 0 && surveyor->other_version_end <= sighting->start;
    if (starts_again && differed && request->style->salvages)
        disown(surveyor, sighting->start);
    if (sighting->namesake ||
        8 * request->backup->trailer_at - sighting->start == 8 * request->stated_length)
        surveyor->has_begun = true;

    bool ends_soundly = false;
    if (sighting->terminator && !check_sequel(surveyor, sighting->terminator, &ends_soundly, error))
        return false;
    /* An ARCHIVE_END that the catalog's next member follows is a damaged ONE_MORE_FILE. */
    const bool seems_last = ends_soundly && sighting->terminator == ARCHIVE_END;
    bool goes_on = false;
    if (seems_last && sighting->namesake &&
        !check_successor(surveyor, (size_t)(sighting->namesake - findings_of(surveyor->survey)),
                         (sighting->end + 7) / 8 * 8, dialect, &goes_on, error))
        return false;
    if (!surveyor->has_begun || (seems_last && !goes_on)) {
        disown(surveyor, sighting->start + 1);
    } else if (!sighting->namesake && ends_soundly && surveyor->due < count_of(surveyor->survey)) {
        note_stranger(surveyor, sighting);
    } else if (ends_soundly && !is_listed && surveyor->other_version_end == 0) {
        surveyor->other_version_end = sighting->end;
    }
    return true;
}

/* Decodes from a header on. If that gives a member of the catalog, the search goes on after it. */
static bool examine(struct surveyor *surveyor, uint64_t start, const struct dialect *dialect,
                    struct search *search, struct error *error)
{
    struct sighting sighting = {.start = start};
    if (!read_name_in_any_layout(surveyor, &sighting, dialect, error))
        return error->is_damage;
    if (!member_read_content(surveyor->members, (struct sink){add_content, &sighting},
                             &(uint64_t){0}, &sighting.terminator, error)) {
        sighting.terminator = 0;
        if (!error->is_damage)
            return false;
    }
    sighting.end = member_reader_tell(surveyor->members);
    const char *const name = member_reader_heading(surveyor->members)->name;
    const uint64_t *const index = index_of(surveyor->survey, name, sighting.content);
    if (index && sighting.terminator) {
        findings_of(surveyor->survey)[*index].bit = sighting.start;
        surveyor->due = (size_t)*index + 1;
        search->from = sighting.end;
    }
    const bool ok = judge_owner(surveyor, &sighting, dialect, error);
    member_reader_seek(surveyor->members, sighting.end);
    return ok;
}

/*
 * Searching is far slower than decoding, so a long member that is damaged is passed over where that
 * is safe. This is called where a member is due, and goes on for as long as members are long. If
 * the successor is where the catalog says, or sooner and where decoding ends, nothing is hidden
 * between.
 */
static bool pass_long_members(struct surveyor *surveyor, struct search *search,
                              const struct dialect *dialect, struct error *error)
{
    const struct finding *const findings = findings_of(surveyor->survey);
    const size_t count = count_of(surveyor->survey);
    for (size_t index = surveyor->due; index < count; surveyor->due = ++index) {
        const uint64_t start = search->from;
        const uint64_t length = stated_bits(surveyor, index);
        if (length < LONG_MEMBER_BITS || length > UINT64_MAX - start)
            break;
        search->from++;
        if (!examine(surveyor, start, dialect, search, error))
            return false;
        if (findings[index].bit == start)
            continue;
        const uint64_t ends[] = {start + length, member_reader_tell(surveyor->members)};
        bool follows = false;
        for (size_t i = 0; i < COUNT_OF(ends) && !follows && ends[i] <= ends[0]; i++) {
            if (!check_successor(surveyor, index, ends[i], dialect, &follows, error))
                return false;
            if (follows)
                search->from = MAX(search->from, ends[i]);
        }
        /* The header may have been tried in the wrong dialect, so the search must see it too. */
        if (!follows) {
            search->from = start;
            break;
        }
    }
    member_reader_seek(surveyor->members, search->from);
    return true;
}

/* Examines every header between two offsets. */
static bool sweep(struct surveyor *surveyor, uint64_t start, uint64_t end, struct error *error)
{
    struct search search = {.from = 8 * start, .bits_allowed = 8 * (end - start) * RETRIES_ALLOWED};
    struct peek peek;
    member_reader_seek(surveyor->members, search.from);
    if (!member_reader_peek(surveyor->members, &peek, HEADER_MAX_SIZE, error))
        return false;
    const struct dialect *const given = surveyor->request->style->dialect;
    if (!pass_long_members(surveyor, &search, header_detect(given, peek.bytes, peek.size).dialect,
                           error))
        return false;
    for (;;) {
        struct search_result found;
        if (!search_after_damage(&search, &surveyor->source, member_reader_tell(surveyor->members),
                                 given, &found, error))
            return false;
        if (found.kind == SEARCH_END || found.bit >= 8 * end)
            return true;
        search.from = found.bit + (found.kind != SEARCH_TRAILER);
        member_reader_seek(surveyor->members, search.from);
        if (found.kind == SEARCH_NUMERIC)
            disown(surveyor, search.from);
        if (found.kind != SEARCH_HEADER)
            continue;
        if (!examine(surveyor, found.bit, found.dialect, &search, error))
            return false;
        const bool was_member = search.from > found.bit + 1;
        if (was_member && !pass_long_members(surveyor, &search, found.dialect, error))
            return false;
    }
}

/* Whether any of the missing members in a row, from this index on, has that size. */
static bool is_size_missing(const struct survey *survey, size_t index, uint64_t size)
{
    const struct finding *const findings = findings_of(survey);
    for (; index < count_of(survey) && findings[index].bit == SURVEY_NOT_FOUND; index++)
        if (findings[index].size == size)
            return true;
    return false;
}

/*
 * A stranger that has the place and the size of a missing member is that member, with its name
 * damaged. Any other is from another archive: typically the backup of the night before, whose end
 * was lost together with the start of this one. Returns whether any member is missing.
 */
static bool settle_strangers(struct surveyor *surveyor)
{
    bool is_any_missing = false;
    for (size_t i = 0; i < count_of(surveyor->survey); i++) {
        const struct finding finding = findings_of(surveyor->survey)[i];
        is_any_missing = is_any_missing || finding.bit == SURVEY_NOT_FOUND;
        if (finding.past_stranger && !is_size_missing(surveyor->survey, i, finding.stranger_size))
            disown(surveyor, finding.past_stranger);
    }
    return is_any_missing;
}

static bool survey_part(struct surveyor *surveyor, struct error *error)
{
    const struct part *const backup = surveyor->request->backup;
    if (!add_entries(surveyor, error) || !sweep(surveyor, backup->start, backup->trailer_at, error))
        return false;
    /* An archive that has lost its end is of use only to a salvage. */
    if (!surveyor->request->style->salvages)
        return true;
    if (!settle_strangers(surveyor) || surveyor->request->earliest >= backup->start)
        return true;
    surveyor->due = 0;
    /* If the repeated bytes include the trailer, the map has taken one backup for two. */
    return sweep(surveyor, surveyor->request->earliest, backup->start, error);
}

bool survey_make(struct survey *survey, const struct survey_request *request, struct error *error)
{
    struct surveyor surveyor = {
        .survey = survey, .request = request, .source = source_aside(request->source)};
    surveyor.source.limit = request->backup->trailer_at + TRAILER_SIZE;
    surveyor.members =
        member_reader_new(&surveyor.source, request->style, request->workers, notify_nobody);
    survey->first_bit = 8 * request->backup->start;
    const bool ok = surveyor.members ? survey_part(&surveyor, error) : fail_memory(error);
    hash_table_free(&surveyor.names);
    free(surveyor.members);
    return ok;
}

void survey_free(struct survey *survey)
{
    hash_table_free(&survey->numbers);
    free(survey->findings.bytes);
    *survey = (struct survey){0};
}

uint64_t survey_find(const struct survey *survey, const struct entry *entry)
{
    const uint64_t *const index =
        index_of(survey, entry->name, (struct checksum){entry->size, entry->crc});
    return index ? findings_of(survey)[*index].bit : SURVEY_NOT_FOUND;
}
