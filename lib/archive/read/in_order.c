#include "archive/read/in_order.h"

#include <stdlib.h>

#include "archive/read/boundary.h"
#include "archive/read/search.h"
#include "stream/holdback.h"
#include "stream/stream.h"

#define CATALOG_LOST "the catalog is damaged or cut off, so the members are unverified"

/* huff-internals(7) has these states, and the steps from one to another. */
enum state { BETWEEN_ARCHIVES, AFTER_HEADER, AT_LOCATED, LOST, AT_END };

/* How the current header was come upon. */
enum arrival { FIRST_IN_ARCHIVE, AFTER_MEMBER, BY_SEARCH };

struct in_order {
    enum state state;
    enum arrival arrival;
    uint64_t number;       /* of the latest member */
    uint64_t located_from; /* located archives before this offset have been offered already */
    bool had_names;        /* a member of the current archive has one, so it is no stream's piece */
    bool met_damage, lost_catalog;
    bool has_pending_error;

    struct source *source;
    const struct reading_style *style;
    struct workers *workers;
    notify_fn *notify;
    struct member_reader *members;
    struct boundary boundary;
    struct search search;
    struct holdback holdback;
    struct catalog catalog;
    char name[NAME_MAX_SIZE + 1]; /* of the member, which the next one's name must not overwrite */
    struct error pending_error;   /* came after a member that counts as read */
};

struct in_order *in_order_new(struct source *source, const struct reading_style *style,
                              const struct locator *locator, struct workers *workers,
                              notify_fn *notify)
{
    struct in_order *const reader = calloc(1, sizeof *reader);
    struct member_reader *const members = member_reader_new(source, style, workers, notify);
    if (!reader || !members) {
        free(reader);
        free(members);
        return NULL;
    }
    reader->source = source;
    reader->style = style;
    reader->workers = workers;
    reader->notify = notify;
    reader->members = members;
    reader->boundary =
        (struct boundary){.source = source, .members = members, .style = style, .locator = locator};
    return reader;
}

void in_order_free(struct in_order *reader)
{
    if (!reader)
        return;
    holdback_free(&reader->holdback);
    catalog_clear(&reader->catalog);
    free(reader->members);
    free(reader);
}

static const struct heading *heading_of(const struct in_order *reader)
{
    return member_reader_heading(reader->members);
}

static bool expects_catalog(const struct in_order *reader)
{
    return member_reader_site(reader->members).preface;
}

/* Has any damage from here on be reported as the loss of the catalog that describes `archive`. */
static void expect_catalog(struct in_order *reader, const struct extent *archive)
{
    const bool matches = boundary_check(&reader->boundary, archive, &reader->pending_error);
    member_reader_label(
        reader->members,
        matches ? CATALOG_LOST ": " : CATALOG_LOST ", and their checksum does not match: ", NULL);
}

/* Follows each failure, and returns false. */
static bool lose_place(struct in_order *reader, const struct error *error)
{
    if (error->is_damage) {
        reader->state = LOST;
        reader->met_damage = true;
        reader->lost_catalog = reader->lost_catalog || expects_catalog(reader);
        member_reader_label(reader->members, NULL, NULL);
    }
    return false;
}

/* Streams have no catalog. Only an archive with names makes the next in its chain one. */
static bool catalog_follows(const struct in_order *reader)
{
    return reader->had_names && reader->boundary.current.trailer.version == TRAILER_MORE;
}

static bool read_header(struct in_order *reader, enum arrival arrival, struct error *error)
{
    reader->state = AFTER_HEADER;
    reader->arrival = arrival;
    if (!member_read_header(reader->members, ++reader->number, error))
        return false;
    reader->search.from = heading_of(reader)->start + 1;
    return true;
}

/*
 * Takes the pieces of a stream whole, which is faster than as members, and goes on from the trailer
 * that it comes to. `*size` and `*end_bit` are brought up to date.
 */
static bool read_pieces(struct in_order *reader, struct sink sink, uint64_t *size,
                        uint64_t *end_bit, struct error *error)
{
    const struct trailer before = reader->boundary.current.trailer;
    const uint64_t start = member_reader_tell(reader->members) / 8;
    struct stream_position position = {
        start, before.version == TRAILER_MORE ? before : (struct trailer){.version = TRAILER_MORE},
        *size, reader->number, *end_bit};
    if (!stream_read_pieces(reader->source, reader->workers,
                            reader->style->streams != STREAMS_AS_MEMBERS, &position, sink, error))
        return false;
    if (position.offset > start)
        boundary_end_at(&reader->boundary, position.offset, position.trailer);
    *size = position.plain_size;
    reader->number = position.pieces;
    *end_bit = position.end_bit;
    return true;
}

/* Passes on stream after stream, for as long as they are plainly sound. */
static bool read_streams(struct in_order *reader, struct error *error)
{
    for (uint64_t before = UINT64_MAX; before != reader->number && !expects_catalog(reader);) {
        before = reader->number;
        if (!read_pieces(reader, reader->style->pieces, &(uint64_t){0}, &(uint64_t){0}, error))
            return false;
    }
    return true;
}

static bool find_archive(struct in_order *reader, struct error *error)
{
    enum boundary_find found = FOUND_NUMERIC;
    while (found == FOUND_NUMERIC)
        if ((reader->style->streams != STREAMS_AS_MEMBERS && !read_streams(reader, error)) ||
            !boundary_find_next(&reader->boundary, reader->located_from, &found, error))
            return false;
    reader->state = found == FOUND_END ? AT_END : AT_LOCATED;
    reader->had_names = false;
    return found != FOUND_ARCHIVE || read_header(reader, FIRST_IN_ARCHIVE, error);
}

bool in_order_start(struct in_order *reader, struct error *error)
{
    if (find_archive(reader, &reader->pending_error))
        return true;
    *error = reader->pending_error;
    lose_place(reader, error);
    return reader->has_pending_error = error->is_damage && reader->style->salvages;
}

bool in_order_follow(struct in_order *reader, const struct in_order *model, struct error *error)
{
    const struct heading *const heading = heading_of(model);
    reader->number = model->number - 1;
    reader->located_from = model->located_from;
    reader->had_names = model->had_names;
    reader->boundary = model->boundary;
    boundary_rebind(&reader->boundary, reader->source, reader->members, reader->style);
    member_reader_seek(reader->members, heading->start);
    member_reader_use(reader->members, heading->dialect,
                      !reader->style->dialect && heading->dialect == &dialects[DIALECT_LSB]);
    member_reader_label(reader->members, member_reader_site(model->members).preface, NULL);
    return read_header(reader, model->arrival, error);
}

static bool search(struct in_order *reader, struct error *error)
{
    const struct extent *const archive = &reader->boundary.current;
    const bool has_ended = archive->trailer.version != 0;
    const bool is_inside = !has_ended && reader->search.from > 8 * archive->start;
    if (has_ended)
        reader->search.from = MAX(reader->search.from, 8 * archive->end);
    const struct dialect *const dialect =
        is_inside && !reader->style->dialect ? heading_of(reader)->dialect : reader->style->dialect;
    struct search_result found;
    if (!search_after_damage(&reader->search, reader->source, member_reader_tell(reader->members),
                             dialect, &found, error))
        return false;

    reader->state = found.trailer.version != 0 ? BETWEEN_ARCHIVES : AT_END;
    if (found.trailer.version != 0) {
        boundary_resume_at(&reader->boundary, found.bit, heading_of(reader)->dialect);
        boundary_end_at(&reader->boundary, found.bit / 8, found.trailer);
        if (catalog_follows(reader))
            expect_catalog(reader, archive);
    }
    if (!found.dialect)
        return true;
    boundary_resume_at(&reader->boundary, found.bit, found.dialect);
    reader->had_names = reader->had_names && !has_ended;
    reader->state = AT_LOCATED;
    return (found.bit % 8 == 0 && found.bit / 8 >= reader->located_from &&
            locator_find(reader->boundary.locator, found.bit / 8)) ||
           read_header(reader, BY_SEARCH, error);
}

/* Unless any archive is welcome, fails because the input is not a stream, for that reason. */
static bool allow_non_stream(const struct in_order *reader, const char *reason, struct error *error)
{
    if (reader->style->streams != STREAMS_ONLY)
        return true;
    if (!boundary_is_chained(&reader->boundary))
        return fail(error, reader->source->name, "not a stream: %s; archiver -d reads archives",
                    reason);
    return fail_damaged(error, member_reader_site(reader->members),
                        member_reader_tell(reader->members),
                        "damaged, or not a stream: %s; archiver -d reads archives", reason);
}

static bool read_name(struct in_order *reader, struct error *error)
{
    const struct heading *const heading = heading_of(reader);
    return member_read_name(reader->members, 0, error) &&
           (!*heading->name || allow_non_stream(reader, "a member has a name", error)) &&
           (heading->dialect == &dialects[DIALECT_LSB] ||
            allow_non_stream(reader, "the dialect is not lsb", error));
}

/*
 * A user's file may have the catalog's name too, but not its place at the start of a chain's link.
 */
static bool is_catalog(const struct in_order *reader)
{
    const struct heading *const heading = heading_of(reader);
    const bool is_in_place =
        reader->arrival == BY_SEARCH
            ? heading->start % 8 == 0
            : reader->arrival == FIRST_IN_ARCHIVE && boundary_is_chained(&reader->boundary);
    return is_in_place && heading->dialect == &dialects[DIALECT_LSB] &&
           strcmp(heading->name, CATALOG_NAME) == 0;
}

static bool read_catalog(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    struct boundary *const boundary = &reader->boundary;
    const struct extent described = boundary->previous;
    const uint64_t length = described.trailer.checksum.length;
    unsigned terminator = 0;
    expect_catalog(reader, &described);
    catalog_clear(&reader->catalog);
    if (!member_read_content(reader->members, catalog_sink(&reader->catalog), &(uint64_t){0},
                             &terminator, error))
        return false;
    const struct damage_site site = member_reader_site(reader->members);
    const uint64_t start = heading_of(reader)->start;
    if (terminator != ARCHIVE_END)
        return fail_damaged(error, site, start, "found ONE_MORE_FILE, expected ARCHIVE_END");
    if (!boundary_is_chained(boundary))
        return fail_damaged(error, site, start, "found no sound trailer before it, expected one");
    if (!boundary_read_trailer(boundary, error) ||
        !boundary_check(boundary, &boundary->current, error))
        return false;
    if (boundary->current.trailer.version != TRAILER_LAST)
        return fail_damaged(error, site, start, "found a trailer of version 2, expected 1");
    struct error cause;
    if (!catalog_parse(&reader->catalog, 8 * length, &cause))
        return cause.is_damage ? fail_damaged(error, site, start, "%.*s", SHOWN_SIZE, cause.text)
                               : (*error = cause, false);

    /* Damage can look like the end of one archive and the start of another. The trailer knows. */
    const uint64_t end = described.end - TRAILER_SIZE;
    member_reader_label(reader->members, NULL, NULL);
    *event = (struct in_order_event){
        .kind = EVENT_CATALOG,
        .offset = end,
        .catalog = {&reader->catalog,
                    length <= end ? MIN(end - length, described.start) : described.start,
                    boundary_check(boundary, &described, &reader->pending_error)
                        ? NULL
                        : &reader->pending_error},
    };
    reader->number--; /* a catalog is no member */
    reader->state = BETWEEN_ARCHIVES;
    return true;
}

static bool take_heading(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    const struct heading *const heading = heading_of(reader);
    if (!read_name(reader, error))
        return false;
    if (is_catalog(reader))
        return read_catalog(reader, event, error);
    /* The comparison was put off so that a catalog could name the damaged member, but none came. */
    if (expects_catalog(reader) &&
        !boundary_check(&reader->boundary, &reader->boundary.previous, error))
        return false;
    reader->had_names = reader->had_names || *heading->name;
    memcpy(reader->name, heading->name, strlen(heading->name) + 1);
    *event = (struct in_order_event){
        .kind = EVENT_MEMBER,
        .offset = reader->boundary.current.start,
        .member = {.name = reader->name,
                   .number = heading->number,
                   .start = heading->start,
                   .dialect = heading->dialect,
                   .code = &heading->code},
    };
    return true;
}

bool in_order_next(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    if (reader->has_pending_error) {
        *error = reader->pending_error;
        return reader->has_pending_error = false;
    }
    while (reader->state == BETWEEN_ARCHIVES || reader->state == LOST)
        if (reader->state == LOST ? !search(reader, error) : !find_archive(reader, error))
            return lose_place(reader, error);
    if (reader->state == AFTER_HEADER)
        return take_heading(reader, event, error) || lose_place(reader, error);

    const uint64_t offset = member_reader_tell(reader->members) / 8;
    *event = (struct in_order_event){.kind = EVENT_END, .offset = offset};
    if (reader->state == AT_LOCATED) {
        /* Unless in_order_skip_to follows, the archive is read in order after all. */
        event->kind = EVENT_LOCATED;
        reader->located_from = offset + 1;
        reader->state = BETWEEN_ARCHIVES;
    }
    return true;
}

void in_order_skip_to(struct in_order *reader, uint64_t offset, uint64_t last_member)
{
    if (offset != reader->boundary.current.end)
        boundary_end_at(&reader->boundary, offset, (struct trailer){.version = TRAILER_LAST});
    reader->number = last_member;
    reader->state = BETWEEN_ARCHIVES;
}

/* Reads what must follow a terminator for the member to count: a header, a checksum or the end. */
static bool read_sequel(struct in_order *reader, unsigned terminator, struct sink sink,
                        uint64_t *size, uint64_t *end_bit, struct error *error)
{
    struct boundary *const boundary = &reader->boundary;
    if (terminator == ONE_MORE_FILE)
        return allow_non_stream(reader, "a piece has several members", error) &&
               read_header(reader, AFTER_MEMBER, error);
    if (!boundary_read_trailer(boundary, error) ||
        !(catalog_follows(reader) || boundary_check(boundary, &boundary->current, error)))
        return false;
    member_reader_label(reader->members, NULL, NULL);
    if (catalog_follows(reader)) {
        expect_catalog(reader, &boundary->current);
        reader->state = BETWEEN_ARCHIVES;
        return true;
    }
    const unsigned version = boundary->current.trailer.version;
    const bool has_pieces = version == TRAILER_MORE && reader->style->grouping != GROUP_NOTHING;
    if (version == 0 && reader->style->streams == STREAMS_ONLY)
        return fail_damaged(
            error, member_reader_site(reader->members), *end_bit,
            "cut short, or not a stream: there is no checksum trailer; archiver -d reads archives");
    return holdback_release(&reader->holdback, error) &&
           (!has_pieces || read_pieces(reader, sink, size, end_bit, error)) &&
           find_archive(reader, error);
}

/* Reads one stored member and its sequel. `*end_bit` is where the last terminator ends. */
static bool read_part(struct in_order *reader, struct sink sink, uint64_t *size, uint64_t *end_bit,
                      struct error *error)
{
    const bool may_be_piece = !*reader->name && reader->style->streams != STREAMS_AS_MEMBERS;
    const bool may_be_damaged_catalog = expects_catalog(reader);
    const struct sink held = holdback_begin(&reader->holdback, sink, may_be_piece,
                                            reader->style->streams == STREAMS_ONLY);
    unsigned terminator = 0;
    if (!member_read_content(reader->members, held, size, &terminator, error)) {
        if (holdback_overflowed(&reader->holdback))
            (void)allow_non_stream(reader, "a piece is over 1 MiB", error);
        return lose_place(reader, error);
    }
    *end_bit = member_reader_tell(reader->members);
    if (read_sequel(reader, terminator, sink, size, end_bit, error)) {
        if (reader->arrival == AFTER_MEMBER && reader->state == AFTER_HEADER)
            member_reader_label(reader->members, NULL, NULL);
        return holdback_release(&reader->holdback, error);
    }
    lose_place(reader, error);
    if (!error->is_damage || may_be_damaged_catalog || !reader->style->salvages)
        return false;
    reader->notify(NOTICE_OMISSION, member_title(reader->name),
                   "is followed by damage, and may be wrong or cut short");
    reader->pending_error = *error;
    return reader->has_pending_error = true;
}

/* What follows damage in a stream belongs to the same file, so the search cannot be put off. */
static bool search_within_stream(struct in_order *reader, struct error *error)
{
    reader->has_pending_error = false;
    reader->notify(NOTICE_OMISSION, NULL, "%s", error->text);
    while (reader->state == LOST || reader->state == BETWEEN_ARCHIVES) {
        if (reader->state == LOST ? search(reader, error) : find_archive(reader, error))
            continue;
        if (!error->is_damage)
            return false;
        lose_place(reader, error);
        reader->notify(NOTICE_OMISSION, NULL, "%s", error->text);
    }
    return true;
}

/* Whether the next member, if it has no name, is a part of the current one. */
static bool may_continue(const struct in_order *reader)
{
    const bool starts_piece =
        reader->arrival == FIRST_IN_ARCHIVE && boundary_is_chained(&reader->boundary);
    return !*reader->name && reader->state == AFTER_HEADER &&
           (reader->style->grouping == GROUP_NAMELESS ||
            (reader->style->grouping == GROUP_STREAMS && starts_piece));
}

bool in_order_read(struct in_order *reader, struct sink sink, struct member_sizes *sizes,
                   struct error *error)
{
    const uint64_t start = heading_of(reader)->start;
    const bool salvages_stream = reader->style->salvages && !*reader->name;
    for (uint64_t end_bit = start;;) {
        const bool ok = read_part(reader, sink, &sizes->plain, &end_bit, error);
        sizes->packed_bits = end_bit - start;
        if (salvages_stream && reader->state == LOST ? !search_within_stream(reader, error) : !ok)
            return false;
        if (!may_continue(reader))
            return true;
        if (!read_name(reader, error))
            return lose_place(reader, error);
        if (*heading_of(reader)->name)
            return true;
    }
}

struct in_order_status in_order_status(const struct in_order *reader)
{
    return (struct in_order_status){member_reader_tell(reader->members) / 8,
                                    reader->boundary.archives,
                                    reader->boundary.checksums,
                                    reader->met_damage,
                                    reader->lost_catalog,
                                    heading_of(reader)};
}
