#include "archive/read/in_order.h"

#include <stdlib.h>

#include "archive/read/search.h"
#include "archive/read/trailing_catalog.h"
#include "numeric/header.h"
#include "stream/chain.h"

#define CATALOG_LOST "the catalog is damaged or cut off, so the members are unverified"

/* huff-internals(7) has these states, and the steps from one to another. */
enum state { BETWEEN_ARCHIVES, AFTER_HEADER, AT_STREAM, AT_BACKUP, LOST, AT_END };

/* How the current header was reached. */
enum route { FIRST_IN_ARCHIVE, AFTER_MEMBER, BY_SEARCH };

struct in_order {
    enum state state;
    enum route route;
    uint64_t number;     /* of the latest member */
    bool had_names;      /* a member of the current archive has one, so it is no stream's piece */
    bool catalog_is_due; /* the trailer before promised one */
    bool met_damage, has_pending_error;

    struct source *source;
    const struct reading_style *style;
    struct workers *workers;
    notify_fn *notify;
    struct member_reader *members;
    struct boundary boundary;
    struct search search;
    struct catalog catalog;
    char name[NAME_MAX_SIZE + 1]; /* of the member, which the next one's name must not overwrite */
    struct error pending_error;   /* came after a member that counts as read */
};

/* Where a member's content goes, and how far it has come. */
struct content {
    struct sink sink;
    uint64_t size, end_bit;
};

struct in_order *in_order_new(struct source *source, const struct reading_style *style,
                              const struct input_map *map, struct workers *workers,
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
        (struct boundary){.source = source, .members = members, .style = style, .map = map};
    return reader;
}

void in_order_free(struct in_order *reader)
{
    if (!reader)
        return;
    catalog_clear(&reader->catalog);
    free(reader->members);
    free(reader);
}

static const struct heading *heading_of(const struct in_order *reader)
{
    return member_reader_heading(reader->members);
}

static uint64_t offset_of(const struct in_order *reader)
{
    return member_reader_tell(reader->members) / 8;
}

/* Has any damage from here on be reported as the loss of the catalog that describes `archive`. */
static void expect_catalog(struct in_order *reader, const struct extent *archive)
{
    const bool matches = boundary_check(&reader->boundary, archive, &(struct error){0});
    reader->catalog_is_due = true;
    member_reader_label(
        reader->members,
        matches ? CATALOG_LOST ": " : CATALOG_LOST ", and their checksum does not match: ", NULL);
}

static void expect_no_catalog(struct in_order *reader)
{
    reader->catalog_is_due = false;
    member_reader_label(reader->members, NULL, NULL);
}

/* Follows each failure, and returns false. */
static bool lose_place(struct in_order *reader, const struct error *error)
{
    if (error->is_damage) {
        reader->state = LOST;
        reader->met_damage = true;
        expect_no_catalog(reader);
    }
    return false;
}

/* Streams have no catalog. Only an archive with names makes the next in its chain one. */
static bool catalog_follows(const struct in_order *reader)
{
    return reader->had_names && reader->boundary.current.trailer.version == TRAILER_MORE;
}

static bool read_header(struct in_order *reader, enum route route, struct error *error)
{
    reader->state = AFTER_HEADER;
    reader->route = route;
    if (!member_read_header(reader->members, ++reader->number, error))
        return false;
    reader->search.from = heading_of(reader)->start + 1;
    return true;
}

static bool find_next(struct in_order *reader, struct error *error)
{
    enum boundary_find found = FOUND_END;
    if (reader->catalog_is_due)
        boundary_decline(&reader->boundary, FOUND_STREAM);
    if (!boundary_find_next(&reader->boundary, &found, error))
        return false;
    reader->had_names = false;
    if (found == FOUND_ARCHIVE)
        return read_header(reader, FIRST_IN_ARCHIVE, error);
    reader->state = found == FOUND_STREAM ? AT_STREAM : found == FOUND_BACKUP ? AT_BACKUP : AT_END;
    return true;
}

bool in_order_start(struct in_order *reader, struct error *error)
{
    if (find_next(reader, error))
        return true;
    lose_place(reader, error);
    reader->pending_error = *error;
    reader->has_pending_error = error->is_damage && reader->style->salvages;
    return reader->has_pending_error;
}

bool in_order_start_at(struct in_order *reader, const struct member *member, struct error *error)
{
    reader->number = member->number - 1;
    member_reader_seek(reader->members, member->start);
    if (!member->code) {
        /* If a backup starts here too, its catalog has already been found damaged. */
        boundary_decline(&reader->boundary, FOUND_BACKUP);
        reader->state = AT_STREAM;
        return true;
    }
    boundary_begin(&reader->boundary, member->dialect);
    return read_header(reader, FIRST_IN_ARCHIVE, error);
}

static bool search(struct in_order *reader, struct error *error)
{
    struct boundary *const boundary = &reader->boundary;
    const struct extent *const archive = &boundary->current;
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
        boundary_resume_at(boundary, found.bit, heading_of(reader)->dialect);
        boundary_end_at(boundary, found.bit / 8, found.trailer);
        if (catalog_follows(reader))
            expect_catalog(reader, archive);
    }
    if (!found.dialect)
        return true;
    boundary_resume_at(boundary, found.bit, found.dialect);
    reader->had_names = reader->had_names && !has_ended;
    if (found.bit % 8 != 0 || !boundary_is_at_backup(boundary, found.bit / 8))
        return read_header(reader, BY_SEARCH, error);
    reader->state = AT_BACKUP;
    return true;
}

/* Goes on until there is something to give the caller, or there is damage. */
static bool advance(struct in_order *reader, struct error *error)
{
    while (reader->state == BETWEEN_ARCHIVES || reader->state == LOST)
        if (reader->state == LOST ? !search(reader, error) : !find_next(reader, error))
            return lose_place(reader, error);
    return true;
}

static bool starts_chained_link(const struct in_order *reader)
{
    return reader->route == FIRST_IN_ARCHIVE && boundary_is_chained(&reader->boundary);
}

/* A user's file may have the catalog's name too, but not its place at the start of a link. */
static bool is_catalog(const struct in_order *reader)
{
    const struct heading *const heading = heading_of(reader);
    const bool is_in_place =
        reader->route == BY_SEARCH ? heading->start % 8 == 0 : starts_chained_link(reader);
    return is_in_place && heading->dialect == &dialects[DIALECT_LSB] &&
           strcmp(heading->name, CATALOG_NAME) == 0;
}

static bool take_catalog(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    *event = (struct in_order_event){.kind = EVENT_CATALOG, .catalog.catalog = &reader->catalog};
    expect_catalog(reader, &reader->boundary.previous);
    if (!trailing_catalog_read(&reader->boundary, &event->catalog, &reader->pending_error, error))
        return false;
    expect_no_catalog(reader);
    reader->number--; /* a catalog is no member */
    reader->state = BETWEEN_ARCHIVES;
    return true;
}

static bool take_heading(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    const struct heading *const heading = heading_of(reader);
    if (!member_read_name(reader->members, 0, error))
        return false;
    if (is_catalog(reader))
        return take_catalog(reader, event, error);
    /* The comparison was put off so that a catalog could name the damaged member, but none came. */
    if (reader->catalog_is_due &&
        !boundary_check(&reader->boundary, &reader->boundary.previous, error))
        return false;
    reader->had_names = reader->had_names || *heading->name;
    memcpy(reader->name, heading->name, strlen(heading->name) + 1);
    event->kind = EVENT_MEMBER;
    event->member = (struct member){.name = reader->name,
                                    .number = heading->number,
                                    .start = heading->start,
                                    .dialect = heading->dialect,
                                    .code = &heading->code};
    return true;
}

bool in_order_next(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    *event = (struct in_order_event){.kind = EVENT_END};
    if (reader->has_pending_error) {
        reader->has_pending_error = false;
        *error = reader->pending_error;
        return false;
    }
    if (!advance(reader, error))
        return false;
    if (reader->state == AFTER_HEADER)
        return take_heading(reader, event, error) || lose_place(reader, error);
    if (reader->state == AT_STREAM) {
        if (reader->style->splits_streams)
            return fail(error, reader->source->name, "a numeric stream has no code tables");
        reader->name[0] = '\0';
        event->kind = EVENT_MEMBER;
        event->member = (struct member){.name = reader->name,
                                        .number = reader->number + 1,
                                        .start = 8 * offset_of(reader),
                                        .dialect = &dialects[DIALECT_LSB]};
    } else if (reader->state == AT_BACKUP) {
        event->kind = EVENT_BACKUP;
        event->backup = map_part_at(reader->boundary.map, offset_of(reader));
        boundary_decline(&reader->boundary, FOUND_BACKUP);
        reader->state = BETWEEN_ARCHIVES;
    }
    return true;
}

void in_order_skip_backup(struct in_order *reader, uint64_t end, uint64_t last_member)
{
    boundary_pass(&reader->boundary, end, end, (struct trailer){.version = TRAILER_LAST});
    reader->number = last_member;
}

/* Reads what must follow a terminator for the member to count: a header, a checksum or the end. */
static bool read_past_member(struct in_order *reader, unsigned terminator, struct error *error)
{
    struct boundary *const boundary = &reader->boundary;
    if (terminator == ONE_MORE_FILE) {
        if (!read_header(reader, AFTER_MEMBER, error))
            return false;
        expect_no_catalog(reader);
        return true;
    }
    if (!boundary_read_trailer(boundary, error))
        return false;
    reader->state = BETWEEN_ARCHIVES;
    if (catalog_follows(reader)) {
        expect_catalog(reader, &boundary->current);
        return true;
    }
    if (!boundary_check(boundary, &boundary->current, error))
        return false;
    expect_no_catalog(reader);
    return find_next(reader, error);
}

/* Follows damage just after a member. In a salvage, the member counts and the damage comes next. */
static bool put_off_damage(struct in_order *reader, struct error *error)
{
    const bool may_be_catalog = reader->catalog_is_due;
    lose_place(reader, error);
    if (!error->is_damage || may_be_catalog || !reader->style->salvages)
        return false;
    reader->notify(NOTICE_OMISSION, member_title(reader->name),
                   "is followed by damage, and may be wrong or cut short");
    reader->pending_error = *error;
    reader->has_pending_error = true;
    return true;
}

static bool read_member(struct in_order *reader, struct content *content, struct error *error)
{
    unsigned terminator = 0;
    if (!member_read_content(reader->members, content->sink, &content->size, &terminator, error))
        return lose_place(reader, error);
    content->end_bit = member_reader_tell(reader->members);
    return read_past_member(reader, terminator, error) || put_off_damage(reader, error);
}

/*
 * Follows the stream reader, if it stopped short. A link that is no piece is read as an archive.
 * So is a damaged ordinary piece in a salvage, for whatever can be decoded of it.
 */
static bool take_over(struct in_order *reader, enum link_verdict verdict, struct error *error)
{
    struct peek peek;
    if (verdict == LINK_FAILED && !(error->is_damage && reader->style->salvages))
        return lose_place(reader, error);
    if (!member_reader_peek(reader->members, &peek, sizeof peek.bytes, error))
        return false;
    if (!numeric_has_magic(peek.bytes, peek.size)) {
        boundary_decline(&reader->boundary, FOUND_STREAM);
        return find_next(reader, error) || lose_place(reader, error);
    }
    reader->number++;
    reader->search.piece_start = offset_of(reader);
    reader->search.piece_end = offset_of(reader) + numeric_claimed_length(peek.bytes, peek.size);
    reader->search.from = 8 * offset_of(reader) + 1;
    return lose_place(reader, error);
}

/* Sets `*is_unfinished` if the rest of the member, or all of it, is to be read as an archive. */
static bool read_stream(struct in_order *reader, struct content *content, bool *is_unfinished,
                        struct error *error)
{
    const uint64_t start = offset_of(reader);
    struct chain_position position = {
        .offset = start, .pieces = reader->number, .end_bit = content->end_bit};
    if (reader->boundary.current.trailer.version == TRAILER_MORE) {
        position.trailer = reader->boundary.current.trailer;
        position.began_midway = true;
    }
    const enum link_verdict verdict =
        chain_read(reader->source, reader->workers, &position,
                   (struct chain_goal){content->sink, UINT64_MAX, true}, error);
    content->size += position.plain_size;
    content->end_bit = position.end_bit;
    reader->number = position.pieces;
    if (position.offset > start)
        boundary_pass(&reader->boundary, start, position.offset, position.trailer);
    if (verdict == LINK_PIECE)
        return find_next(reader, error) || put_off_damage(reader, error);
    const bool ok = take_over(reader, verdict, error);
    *is_unfinished = reader->state == AFTER_HEADER;
    return ok;
}

/* What follows damage in a stream belongs to the same file, so the search cannot be put off. */
static bool search_within_stream(struct in_order *reader, struct error *error)
{
    reader->has_pending_error = false;
    do {
        if (!error->is_damage)
            return false;
        reader->notify(NOTICE_OMISSION, NULL, "%s", error->text);
    } while (!advance(reader, error));
    return true;
}

/* Whether what comes next, if it has no name, is a part of the current nameless member. */
static bool may_continue(const struct in_order *reader)
{
    const struct reading_style *const style = reader->style;
    if (reader->state == AT_STREAM && !style->splits_streams)
        return style->joins_nameless || reader->boundary.current.trailer.version == TRAILER_MORE;
    if (reader->state == AFTER_HEADER && !style->splits_streams)
        return style->joins_nameless || starts_chained_link(reader);
    return false;
}

bool in_order_read(struct in_order *reader, struct sink sink, struct member_sizes *sizes,
                   struct error *error)
{
    const uint64_t start =
        reader->state == AT_STREAM ? 8 * offset_of(reader) : heading_of(reader)->start;
    struct content content = {sink, 0, start};
    for (;;) {
        bool is_unfinished = false;
        bool ok = reader->state == AT_STREAM ? read_stream(reader, &content, &is_unfinished, error)
                                             : read_member(reader, &content, error);
        *sizes = (struct member_sizes){content.size, content.end_bit - start};
        if (*reader->name)
            return ok;
        if (reader->state == LOST && reader->style->salvages)
            ok = search_within_stream(reader, error);
        if (!ok || !(is_unfinished || may_continue(reader)))
            return ok;
        if (reader->state == AFTER_HEADER && !member_read_name(reader->members, 0, error))
            return lose_place(reader, error);
        if (reader->state == AFTER_HEADER && *heading_of(reader)->name)
            return true;
    }
}

struct in_order_status in_order_status(const struct in_order *reader)
{
    return (struct in_order_status){offset_of(reader), reader->boundary.archives,
                                    reader->boundary.checksums, reader->met_damage,
                                    heading_of(reader)};
}
