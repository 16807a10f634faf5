#include "archive/read/by_catalog.h"

#include <inttypes.h>
#include <stdlib.h>

#include "archive/read/survey.h"
#include "codec/kernels/mirror.h"
#include "huffman/codeword.h"

struct by_catalog {
    struct source *source;
    const struct reading_style *style;
    const struct input_map *map;
    struct workers *workers;
    struct member_reader *members;

    const struct part *backup; /* the latest that was asked about, or NULL */
    bool is_ready;             /* its catalog is sound, and reading has not begun */
    struct survey survey;      /* made only if its checksum differs */
    bool has_gaps;             /* the survey suggests that bytes are lost or repeated */
    uint64_t read_until;       /* the offset after the latest backup that was read */

    uint64_t start, end; /* offsets of the archive, without its trailer */
    uint64_t origin;     /* the bit that entries count from; lost or repeated bytes move it */
    uint64_t catalog_end;
    struct checksum stored, actual; /* of the archive */
    const struct dialect *dialect;
    uint64_t number; /* of the latest member */
    uint64_t unread; /* how many of the members so far were skipped, or were damaged */

    struct catalog catalog;
    struct catalog_cursor cursor;
};

struct by_catalog *by_catalog_new(struct source *source, const struct reading_style *style,
                                  const struct input_map *map, struct workers *workers)
{
    struct by_catalog *const reader = calloc(1, sizeof *reader);
    if (!reader)
        return NULL;
    reader->source = source;
    reader->style = style;
    reader->map = map;
    reader->workers = workers;
    reader->members = member_reader_new(source, style, workers, notify_nobody);
    if (reader->members)
        return reader;
    free(reader);
    return NULL;
}

void by_catalog_free(struct by_catalog *reader)
{
    if (!reader)
        return;
    catalog_rewind(&reader->cursor);
    catalog_clear(&reader->catalog);
    survey_free(&reader->survey);
    free(reader->members);
    free(reader);
}

/* Reads a header and a name. `end` is the bit at which the member ends, or 0 if unknown. */
static bool read_heading(struct by_catalog *reader, uint64_t start, uint64_t end,
                         const struct dialect *dialect, struct error *error)
{
    member_reader_seek(reader->members, start);
    member_reader_use(reader->members, dialect, false);
    return member_read_header(reader->members, reader->number, error) &&
           member_read_name(reader->members, end, error);
}

static bool peek_at(struct by_catalog *reader, uint64_t offset, struct peek *peek,
                    struct error *error)
{
    member_reader_seek(reader->members, 8 * offset);
    return member_reader_peek(reader->members, peek, HEADER_MAX_SIZE, error);
}

static bool load_catalog(struct by_catalog *reader, struct error *error)
{
    const uint64_t start = reader->end + TRAILER_SIZE;
    unsigned terminator = 0;
    catalog_clear(&reader->catalog);
    if (!read_heading(reader, 8 * start, 0, &dialects[DIALECT_LSB], error) ||
        !member_read_content(reader->members, catalog_sink(&reader->catalog), &(uint64_t){0},
                             &terminator, error))
        return false;
    const uint64_t end = (member_reader_tell(reader->members) + 7) / 8;
    const struct damage_site site = member_reader_site(reader->members);
    struct peek peek;
    if (!peek_at(reader, end, &peek, error))
        return false;
    if (terminator != ARCHIVE_END || peek.size < TRAILER_SIZE || !trailer_has_magic(peek.bytes) ||
        trailer_read(peek.bytes).version != TRAILER_LAST)
        return fail_damaged(error, site, 8 * end, "found other data, expected the last trailer");
    struct checksum actual = {0, reader->stored.crc};
    reader->catalog_end = end + TRAILER_SIZE;
    /* The length of a damaged archive is unknown. */
    const bool is_damaged = reader->backup->sum == SUM_DIFFERS;
    return checksum_add_range(&actual, reader->source, start, end, error) &&
           damage_check_sum(site, start, actual, trailer_read(peek.bytes).checksum, error) &&
           catalog_parse(&reader->catalog, is_damaged ? UINT64_MAX : 8 * reader->stored.length,
                         error);
}

static bool survey_damage(struct by_catalog *reader, struct error *error)
{
    const struct part *const backup = reader->backup;
    const uint64_t stated_start = reader->end - MIN(reader->stored.length, reader->end);
    const struct survey_request request = {
        .source = reader->source,
        .style = reader->style,
        .workers = reader->workers,
        .catalog = &reader->catalog,
        .backup = backup,
        .stated_length = reader->stored.length,
        .earliest = reader->read_until,
    };
    if (!survey_make(&reader->survey, &request, error))
        return false;
    reader->start = MIN(MAX(stated_start, reader->survey.first_bit / 8), reader->end);
    reader->has_gaps = reader->end - reader->survey.first_bit / 8 != reader->stored.length;
    return true;
}

static bool open_backup(struct by_catalog *reader, struct error *error)
{
    struct peek peek;
    reader->start = reader->backup->start;
    reader->end = reader->backup->trailer_at;
    reader->has_gaps = false;
    survey_free(&reader->survey);
    if (!peek_at(reader, reader->end, &peek, error))
        return false;
    reader->stored = trailer_read(peek.bytes).checksum;
    if (!load_catalog(reader, error) ||
        (reader->backup->sum == SUM_DIFFERS && !survey_damage(reader, error)) ||
        !peek_at(reader, reader->start, &peek, error))
        return false;
    /* If the first header is damaged, this is a guess that the first sound member corrects. */
    reader->dialect = header_detect(reader->style->dialect, peek.bytes, peek.size).dialect;
    return true;
}

bool by_catalog_claims(struct by_catalog *reader, uint64_t bit, bool *is_claimed,
                       struct error *error)
{
    const struct part *const part = map_part_at(reader->map, bit / 8);
    *is_claimed = false;
    if (!part || part->kind != PART_CATALOGUED)
        return true;
    if (part != reader->backup) {
        /* The catalog lies ahead, and a look at it must not free the members on the way. */
        const size_t history = source_free_behind(reader->source, 0);
        reader->backup = part;
        reader->is_ready = open_backup(reader, error);
        source_free_behind(reader->source, history);
        if (!reader->is_ready && !error->is_damage)
            return false;
    }
    *is_claimed = reader->is_ready && bit >= reader->survey.first_bit;
    return true;
}

void by_catalog_begin(struct by_catalog *reader, uint64_t members_before)
{
    reader->is_ready = false;
    reader->read_until = reader->catalog_end;
    reader->origin = 8 * reader->start;
    reader->number = members_before;
    reader->unread = 0;
    reader->actual = (struct checksum){0};
    catalog_rewind(&reader->cursor);
    source_tap_from(reader->source, reader->start,
                    reader->backup->sum == SUM_NOT_COMPARED ? checksum_sink(&reader->actual)
                                                            : SINK_NOWHERE);
}

/* Reads bytes with their bits in the order of lsb. Any that the input lacks are zeros. */
static bool read_unmirrored(const struct by_catalog *reader, uint64_t offset, uint8_t *to,
                            size_t size, struct error *error)
{
    memset(to, 0, size + sizeof(uint64_t));
    if (source_read(reader->source, offset, to, size, size, error) < 0)
        return false;
    if (reader->dialect->mirrored)
        mirror_bytes(to, size);
    return true;
}

/* Finds where the last member ends, without decoding it: ARCHIVE_END precedes the padding. */
static bool find_last_bit(const struct by_catalog *reader, uint64_t member_start, uint64_t *bit,
                          struct error *error)
{
    const size_t tail_size = (size_t)MIN(reader->end, CODE_MAX_LENGTH / 8 + 2);
    uint8_t bytes[HEADER_MAX_SIZE + sizeof(uint64_t)];
    struct code code;
    struct codeword words[SYMBOL_COUNT];
    *bit = 8 * reader->end;
    if (!read_unmirrored(reader, member_start / 8, bytes, HEADER_MAX_SIZE, error))
        return false;
    if (header_read(&code, reader->dialect, bytes, HEADER_MAX_SIZE, member_start % 8).fault !=
        HEADER_SOUND)
        return true;
    if (!read_unmirrored(reader, reader->end - tail_size, bytes, tail_size, error))
        return false;
    code_words(&code, words);
    const unsigned length = code.lengths[ARCHIVE_END];
    for (unsigned padding = 0; padding < 8 && length + padding <= 8 * tail_size; padding++) {
        if (bytes[tail_size - 1] >> (8 - padding) == 0 &&
            codeword_is_at(&words[ARCHIVE_END], length, bytes, 8 * tail_size - padding - length)) {
            *bit -= padding;
            break;
        }
    }
    return true;
}

/*
 * Even if every member matches its entry, the archive may be damaged: in its padding, in a codeword
 * that no member uses, in its trailer, or by bytes that are repeated.
 */
static bool check_whole(struct by_catalog *reader, struct error *error)
{
    const struct damage_site site = {reader->source->name, NULL, reader->number, NULL};
    if (reader->unread > 0 || reader->backup->sum == SUM_MATCHES)
        return true;
    if (reader->backup->sum == SUM_DIFFERS)
        return fail_damaged(error, site, 8 * reader->end,
                            "damaged: every member is sound, but the archive does not match its "
                            "checksum trailer");
    return source_tap_until(reader->source, reader->end, error) &&
           damage_check_sum(site, reader->start, reader->actual, reader->stored, error);
}

/* A member that no survey has found is expected to have moved as far as the one before it. */
static uint64_t locate(struct by_catalog *reader, const struct entry *entry)
{
    const uint64_t found = survey_find(&reader->survey, entry);
    if (found == SURVEY_NOT_FOUND)
        return MIN(reader->origin + entry->start, 8 * reader->end);
    reader->origin = found - entry->start;
    return found;
}

bool by_catalog_next(struct by_catalog *reader, struct member *member, struct error *error)
{
    const struct entry *entry = NULL;
    *member = (struct member){
        .number = reader->number, .start = 8 * reader->catalog_end, .dialect = reader->dialect};
    if (reader->unread > 0)
        source_tap_from(reader->source, 0, SINK_NOWHERE);
    if (!catalog_next(&reader->catalog, &reader->cursor, &entry, error))
        return false;
    if (!entry)
        return check_whole(reader, error);

    member->name = entry->name;
    member->entry = entry;
    member->catalog = &reader->catalog;
    if (!entry->has_member)
        return true;
    const uint64_t next = catalog_next_start(&reader->catalog, &reader->cursor);
    member->number = ++reader->number;
    member->start = locate(reader, entry);
    uint64_t end = member->start + (next - entry->start);
    if (next == UINT64_MAX && !find_last_bit(reader, member->start, &end, error))
        return false;
    member->sizes = (struct member_sizes){entry->size, end - MIN(member->start, end)};
    reader->unread++;
    return true;
}

static bool read_true_heading(struct by_catalog *reader, const struct member *member,
                              const struct dialect *dialect, struct error *error)
{
    return read_heading(reader, member->start, member->start + member->sizes.packed_bits, dialect,
                        error) &&
           damage_check_name(member_reader_site(reader->members), member->start,
                             member_reader_heading(reader->members)->name, member->entry, error);
}

/* Sets the member's dialect to one in which its name comes out as the catalog has it. */
static bool read_heading_in_any_dialect(struct by_catalog *reader, struct member *member,
                                        struct error *error)
{
    if (read_true_heading(reader, member, reader->dialect, error))
        return true;
    for (int i = 0; error->is_damage && !reader->style->dialect && i < DIALECT_COUNT; i++) {
        struct error other;
        if (&dialects[i] == reader->dialect)
            continue;
        if (read_true_heading(reader, member, &dialects[i], &other)) {
            member->dialect = &dialects[i];
            return true;
        }
        if (!other.is_damage)
            *error = other;
    }
    return false;
}

/*
 * A sink that fails once a member is longer than its entry allows. Without it, each damaged member
 * could run on through all the others.
 */
struct bounded {
    const struct member *member;
    struct damage_site site;
    struct summing summing;
};

static bool pass_within_size(void *context, const struct iovec *spans, size_t count,
                             struct error *error)
{
    struct bounded *const bounded = context;
    const struct member_sizes sizes = bounded->member->sizes;
    if (bounded->summing.checksum.length > MIN(sizes.plain, sizes.packed_bits))
        return fail_damaged(
            error, bounded->site, bounded->member->start,
            "damaged: found no terminator, expected one after the catalog's %" PRIu64 " bytes",
            sizes.plain);
    return sink_gather(summing_sink(&bounded->summing), spans, count, error);
}

static bool check_end(const struct by_catalog *reader, const struct member *member,
                      unsigned terminator, struct error *error)
{
    const uint64_t end = member_reader_tell(reader->members);
    const uint64_t expected = member->start + member->sizes.packed_bits;
    const bool is_last = catalog_next_start(&reader->catalog, &reader->cursor) == UINT64_MAX;
    if (is_last ? terminator == ARCHIVE_END && (end + 7) / 8 == reader->end
                : terminator == ONE_MORE_FILE && end == expected)
        return true;
    return fail_damaged(error, member_reader_site(reader->members), end,
                        "damaged: found its end here, expected %s before byte %" PRIu64 ", bit %u",
                        is_last ? "ARCHIVE_END" : "ONE_MORE_FILE", expected / 8,
                        (unsigned)(expected % 8));
}

bool by_catalog_read(struct by_catalog *reader, struct member *member, struct sink sink,
                     struct error *error)
{
    if (!member->entry->has_member)
        return true;
    member_reader_label(reader->members, NULL, member->name);
    if (!read_heading_in_any_dialect(reader, member, error)) {
        /* After lost bytes the place was only a guess, so what lies there is of no interest. */
        if (error->is_damage && reader->has_gaps)
            damage_set(error, member_reader_site(reader->members), member->start,
                       "damaged or lost: found no such member, expected the catalog's");
        return false;
    }
    struct bounded bounded = {member, member_reader_site(reader->members), {.sink = sink}};
    unsigned terminator = 0;
    if (!member_read_content(reader->members, (struct sink){pass_within_size, &bounded},
                             &(uint64_t){0}, &terminator, error) ||
        !damage_check_content(bounded.site, member->start, bounded.summing.checksum, member->entry,
                              error))
        return false;
    /* A name alone is no proof: a.txt with a damaged FILENAME_END passes for the txt dialect. */
    reader->dialect = member->dialect;
    /* In a backup that is known to be damaged, a name and content that match are enough. */
    if (reader->backup->sum != SUM_DIFFERS && !check_end(reader, member, terminator, error))
        return false;
    reader->unread--;
    return true;
}
