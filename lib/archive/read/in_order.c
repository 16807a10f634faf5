/*
 * The reader is always in one of the states below. in_order_next moves on until the state has
 * something to give the caller. in_order_read decodes a member, and then takes the next step too,
 * because a member counts as read only if what follows it is sound.
 *
 *     from               on                                    to
 *
 *     BETWEEN_ARCHIVES   a header                              AT_MEMBER
 *                        a header that a trailer promised      AT_LINK
 *                        a piece of a stream                   AT_STREAM
 *                        the end of the input                  AT_END
 *     BEFORE_CATALOG     a header                              AT_CATALOG
 *     any header         a member and ONE_MORE_FILE            AT_MEMBER
 *                        a member and ARCHIVE_END              BETWEEN_ARCHIVES
 *                        the same, if a catalog is promised    BEFORE_CATALOG
 *                        a catalog (never from AT_MEMBER)      BETWEEN_ARCHIVES
 *     AT_STREAM          its last piece                        BETWEEN_ARCHIVES
 *                        a link that is no piece               AT_MEMBER or AT_LINK
 *     AT_BACKUP          in_order_skip_backup                  BETWEEN_ARCHIVES
 *     any state          damage                                LOST
 *                        damage after a salvaged member        DAMAGE_DUE
 *     DAMAGE_DUE         reporting it                          LOST
 *     LOST               a header at the start of a byte       AT_FOUND_BYTE
 *                        any other header                      AT_MEMBER
 *                        a trailer                             BETWEEN_ARCHIVES or BEFORE_CATALOG
 *                        a numeric piece                       AT_STREAM
 *                        the end of the input                  AT_END
 *
 * If a backup has a sound catalog, a step to its start leads to AT_BACKUP instead, and so does a
 * search that ends anywhere in it. To arrive in its middle by decoding is damage.
 */
#include "archive/read/in_order.h"

#include <stdlib.h>

#include "archive/read/search.h"
#include "archive/read/trailing_catalog.h"
#include "numeric/header.h"
#include "stream/chain.h"

#define CATALOG_LOST "the catalog is damaged or cut off, so the members are unverified"

enum state {
    BETWEEN_ARCHIVES,
    BEFORE_CATALOG, /* the same, after a trailer that promises a catalog */

    /* A header has been read. Its place decides whether the name after it can be a catalog's. */
    AT_MEMBER,     /* a user's file, whatever its name */
    AT_LINK,       /* the first in a later link of a chain */
    AT_CATALOG,    /* the same, where a catalog was promised */
    AT_FOUND_BYTE, /* a search found it at the start of a byte, so it may be a link's first */

    AT_STREAM,
    AT_BACKUP,
    DAMAGE_DUE, /* `damage` is yet to be reported */
    LOST,
    AT_END,
};

struct in_order {
    enum state state;
    uint64_t number; /* of the latest member */
    bool met_damage; /* since the latest backup */

    struct source *source;
    const struct reading_style *style;
    struct workers *workers;
    notify_fn *notify;
    struct member_reader *members;
    struct boundary boundary;
    struct search search;
    struct catalog catalog;
    char name[NAME_MAX_SIZE + 1]; /* of the member, which the next one's name must not overwrite */
    struct error damage;          /* for DAMAGE_DUE, or a mismatch that goes with a catalog */
};

/* Where a member's content goes, and how far it has come. */
struct content {
    struct sink sink;
    uint64_t size, end_bit;
};

struct in_order *in_order_new(struct source *source, const struct reading_style *style,
                              const struct input_map *map, struct by_catalog *backups,
                              struct workers *workers, notify_fn *notify)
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
    reader->boundary = (struct boundary){
        .source = source, .members = members, .style = style, .map = map, .backups = backups};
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

static bool is_at_header(const struct in_order *reader)
{
    return reader->state >= AT_MEMBER && reader->state <= AT_FOUND_BYTE;
}

/* Has any damage from here on be reported as the loss of the catalog that describes `archive`. */
static void blame_catalog(struct in_order *reader, const struct extent *archive)
{
    const bool matches = boundary_check(&reader->boundary, archive, &(struct error){0});
    member_reader_label(
        reader->members,
        matches ? CATALOG_LOST ": " : CATALOG_LOST ", and their checksum does not match: ", NULL);
}

static void stop_blaming_catalog(struct in_order *reader)
{
    member_reader_label(reader->members, NULL, NULL);
}

/*
 * Call this when a step has failed. If the cause is damage, the next step will be a search.
 * It returns false, for the caller to pass on.
 */
static bool lose_place(struct in_order *reader, const struct error *error)
{
    if (error->is_damage) {
        reader->state = LOST;
        reader->met_damage = true;
        stop_blaming_catalog(reader);
    }
    return false;
}

/* Like lose_place, but a salvage goes on for now, and in_order_next will report the damage. */
static bool put_off_damage(struct in_order *reader, const struct error *error)
{
    lose_place(reader, error);
    if (!error->is_damage || !reader->style->salvages)
        return false;
    reader->damage = *error;
    reader->state = DAMAGE_DUE;
    return true;
}

/*
 * Sets the state after an archive's trailer. Both a stream and a backup have trailers that promise
 * more. A stream's members have no names, so after an archive with names, a catalog must follow.
 */
static void leave_archive(struct in_order *reader)
{
    const struct extent *const archive = &reader->boundary.current;
    const bool promises_catalog = archive->has_names && archive->trailer.version == TRAILER_MORE;
    reader->state = promises_catalog ? BEFORE_CATALOG : BETWEEN_ARCHIVES;
    if (promises_catalog)
        blame_catalog(reader, archive);
}

static bool read_header(struct in_order *reader, enum state state, struct error *error)
{
    reader->state = state;
    if (!member_read_header(reader->members, ++reader->number, error))
        return false;
    reader->search.from = heading_of(reader)->start + 1;
    return true;
}

/*
 * Nothing that is known starts here. If it is a numeric piece with a byte of its magic damaged, the
 * search must not take its content for archives. A failure to read replaces the error.
 */
static void skip_piece_without_magic(struct in_order *reader, struct error *error)
{
    struct peek peek;
    if (!member_reader_peek(reader->members, &peek, NUMERIC_HEADER_SIZE, error))
        return;
    const size_t length = peek.size == NUMERIC_HEADER_SIZE ? search_mend_piece(peek.bytes) : 0;
    if (length > 0)
        search_skip_piece(&reader->search, reader->boundary.map, offset_of(reader), length);
}

/* Takes the step from the end of an archive, or from a link that the stream reader has refused. */
static bool find_next(struct in_order *reader, struct error *error)
{
    enum boundary_find found = FOUND_END;
    if (!boundary_find_next(&reader->boundary, reader->state == BETWEEN_ARCHIVES, &found, error)) {
        if (error->is_damage)
            skip_piece_without_magic(reader, error);
        return false;
    }
    if (found != FOUND_ARCHIVE) {
        reader->state = found == FOUND_STREAM   ? AT_STREAM
                        : found == FOUND_BACKUP ? AT_BACKUP
                                                : AT_END;
        return true;
    }
    if (reader->state == BEFORE_CATALOG)
        return read_header(reader, AT_CATALOG, error);
    return read_header(reader, boundary_is_chained(&reader->boundary) ? AT_LINK : AT_MEMBER, error);
}

bool in_order_start(struct in_order *reader, struct error *error)
{
    return find_next(reader, error) || put_off_damage(reader, error);
}

bool in_order_start_at(struct in_order *reader, const struct member *member, struct error *error)
{
    reader->number = member->number - 1;
    member_reader_seek(reader->members, member->start);
    if (!member->code) {
        reader->state = AT_STREAM;
        return true;
    }
    boundary_begin(&reader->boundary, member->dialect);
    return read_header(reader, AT_MEMBER, error);
}

/* Takes the step from LOST. */
static bool search(struct in_order *reader, struct error *error)
{
    struct boundary *const boundary = &reader->boundary;
    const struct extent *const archive = &boundary->current;
    const bool has_ended = archive->trailer.version != TRAILER_NONE;
    /* The trailer may have been cut short, so the next archive can start within its fields. */
    const uint64_t fields = archive->end - MIN(archive->end, TRAILER_SIZE - TRAILER_MAGIC_SIZE);
    if (has_ended)
        reader->search.from = MAX(reader->search.from, 8 * fields);
    /* Once a header of this archive has been read, the others must be in the same dialect. */
    const bool knows_dialect = !has_ended && reader->search.from > 8 * archive->start &&
                               reader->search.piece.end == 0 && !reader->style->dialect;
    struct search_result found;
    if (!search_after_damage(&reader->search, reader->source, member_reader_tell(reader->members),
                             knows_dialect ? heading_of(reader)->dialect : reader->style->dialect,
                             &found, error))
        return false;
    if (found.kind == SEARCH_END) {
        reader->state = AT_END;
        return true;
    }
    bool is_in_backup = false;
    if (!by_catalog_claims(boundary->backups, found.bit, &is_in_backup, error))
        return false;
    if (is_in_backup) {
        reader->state = AT_BACKUP;
        return true;
    }

    if (found.kind == SEARCH_HEADER) {
        boundary_resume_at(boundary, found.bit, found.dialect);
        return read_header(reader, found.bit % 8 == 0 ? AT_FOUND_BYTE : AT_MEMBER, error);
    }
    if (found.kind == SEARCH_NUMERIC) {
        boundary_restart_at(boundary, found.bit / 8);
        reader->state = AT_STREAM;
        return true;
    }
    const bool had_names = archive->has_names;
    boundary_resume_at(boundary, found.bit, heading_of(reader)->dialect);
    boundary_end_at(boundary, found.bit / 8, found.trailer);
    boundary_note_name(boundary, had_names);
    leave_archive(reader);
    return true;
}

/* Goes on until there is something to give the caller, or there is damage. */
static bool advance(struct in_order *reader, struct error *error)
{
    while (reader->state == BETWEEN_ARCHIVES || reader->state == BEFORE_CATALOG ||
           reader->state == LOST)
        if (reader->state == LOST ? !search(reader, error) : !find_next(reader, error))
            return lose_place(reader, error);
    return true;
}

/* A user's file may have the catalog's name too, but not its place at the start of a link. */
static bool is_catalog(const struct in_order *reader)
{
    const struct heading *const heading = heading_of(reader);
    return reader->state != AT_MEMBER && heading->dialect == &dialects[DIALECT_LSB] &&
           strcmp(heading->name, CATALOG_NAME) == 0;
}

static bool take_catalog(struct in_order *reader, struct in_order_event *event, struct error *error)
{
    *event = (struct in_order_event){.kind = EVENT_CATALOG, .catalog.catalog = &reader->catalog};
    blame_catalog(reader, &reader->boundary.previous);
    if (!trailing_catalog_read(&reader->boundary, &event->catalog, &reader->damage, error))
        return false;
    stop_blaming_catalog(reader);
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
    /*
     * The checksum of the archive before has not been compared yet, because its catalog could have
     * said which member was damaged. This is no catalog, so compare it now.
     */
    if (reader->state == AT_CATALOG &&
        !boundary_check(&reader->boundary, &reader->boundary.previous, error))
        return false;
    boundary_note_name(&reader->boundary, *heading->name != '\0');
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
    if (reader->state == DAMAGE_DUE) {
        *error = reader->damage;
        return lose_place(reader, error);
    }
    if (!advance(reader, error))
        return false;
    if (is_at_header(reader))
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
    }
    return true;
}

void in_order_skip_backup(struct in_order *reader, uint64_t end, uint64_t last_member)
{
    boundary_pass(&reader->boundary, end, end, (struct trailer){.version = TRAILER_LAST});
    reader->number = last_member;
    reader->met_damage = false; /* the end of a backup is a sure place to go on from */
    reader->state = BETWEEN_ARCHIVES;
}

/* An archive that is cut between two members may seem to go on with those of the next backup. */
static bool check_not_in_backup(struct in_order *reader, struct error *error)
{
    const uint64_t bit = heading_of(reader)->start;
    bool is_in_backup = false;
    if (!by_catalog_claims(reader->boundary.backups, bit, &is_in_backup, error))
        return false;
    return !is_in_backup ||
           fail_damaged(error, member_reader_site(reader->members), bit, RUNS_INTO_BACKUP);
}

/* Reads the header or the trailer that must follow a member's terminator. */
static bool read_past_member(struct in_order *reader, unsigned terminator, struct error *error)
{
    struct boundary *const boundary = &reader->boundary;
    if (terminator == ONE_MORE_FILE) {
        if (!read_header(reader, AT_MEMBER, error))
            return false;
        stop_blaming_catalog(reader);
        return check_not_in_backup(reader, error);
    }
    if (!boundary_read_trailer(boundary, error))
        return false;
    leave_archive(reader);
    if (reader->state == BEFORE_CATALOG)
        return true;
    if (!boundary_check(boundary, &boundary->current, error))
        return false;
    stop_blaming_catalog(reader);
    return find_next(reader, error);
}

/* Call this when the step just after a member has failed. In a salvage, the member still counts. */
static bool keep_member(struct in_order *reader, const struct error *error)
{
    if (!put_off_damage(reader, error))
        return false;
    reader->notify(NOTICE_OMISSION, member_title(reader->name),
                   "is followed by damage, and may be wrong or cut short");
    return true;
}

static bool read_member(struct in_order *reader, struct content *content, struct error *error)
{
    /* What stands in a catalog's place and is followed by damage is a catalog with a wrong name. */
    const bool may_be_catalog = reader->state == AT_CATALOG;
    unsigned terminator = 0;
    if (!member_read_content(reader->members, content->sink, &content->size, &terminator, error))
        return lose_place(reader, error);
    content->end_bit = member_reader_tell(reader->members);
    if (read_past_member(reader, terminator, error))
        return true;
    return may_be_catalog ? lose_place(reader, error) : keep_member(reader, error);
}

/*
 * A numeric piece that fails as the next link of a chain may be the first of a new stream, appended
 * after the writer of the old one was killed. The search then comes upon it again, with no chain.
 */
static bool may_start_stream(const struct in_order *reader, const struct peek *peek)
{
    struct numeric_header header;
    return reader->boundary.current.trailer.version == TRAILER_MORE &&
           numeric_header_read(&header, peek->bytes, peek->size, &(struct numeric_fault){0}) &&
           header.place == 0;
}

/*
 * Goes on after the stream reader has stopped at a link that is no sound piece. The link is read as
 * an archive if it may be one. So is a damaged ordinary piece in a salvage, for whatever can be
 * decoded of it. Nothing can be decoded of a damaged numeric piece.
 */
static bool take_over(struct in_order *reader, enum link_verdict verdict, struct error *error)
{
    struct peek peek;
    if (verdict == LINK_FAILED && !(error->is_damage && reader->style->salvages))
        return lose_place(reader, error);
    if (!member_reader_peek(reader->members, &peek, sizeof peek.bytes, error))
        return false;
    if (!numeric_has_magic(peek.bytes, peek.size))
        return find_next(reader, error) || lose_place(reader, error);
    if (may_start_stream(reader, &peek)) {
        reader->search.from = 8 * offset_of(reader);
        return lose_place(reader, error);
    }
    reader->number++;
    search_skip_piece(&reader->search, reader->boundary.map, offset_of(reader),
                      numeric_claimed_length(peek.bytes, peek.size));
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
    const struct chain_goal goal = {
        .sink = content->sink, .plain_size = UINT64_MAX, .goes_back = true};
    const enum link_verdict verdict =
        chain_read(reader->source, reader->workers, &position, goal, error);
    content->size += position.plain_size;
    content->end_bit = position.end_bit;
    reader->number = position.pieces;
    if (position.offset > start)
        boundary_pass(&reader->boundary, start, position.offset, position.trailer);
    if (verdict == LINK_PIECE) {
        reader->state = BETWEEN_ARCHIVES;
        return find_next(reader, error) || keep_member(reader, error);
    }
    const bool ok = take_over(reader, verdict, error);
    *is_unfinished = is_at_header(reader);
    return ok;
}

/* What follows damage in a stream belongs to the same file, so the search cannot be put off. */
static bool search_within_stream(struct in_order *reader, struct error *error)
{
    reader->state = LOST;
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
    if (style->splits_streams)
        return false;
    if (reader->state == AT_STREAM)
        return style->joins_nameless || reader->boundary.current.trailer.version == TRAILER_MORE;
    return reader->state == AT_LINK || reader->state == AT_CATALOG ||
           (is_at_header(reader) && style->joins_nameless);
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
        if ((reader->state == LOST || reader->state == DAMAGE_DUE) && reader->style->salvages)
            ok = search_within_stream(reader, error);
        if (!ok || !(is_unfinished || may_continue(reader)))
            return ok;
        if (is_at_header(reader) && !member_read_name(reader->members, 0, error))
            return lose_place(reader, error);
        if (is_at_header(reader) && *heading_of(reader)->name)
            return true;
    }
}

struct in_order_status in_order_status(const struct in_order *reader)
{
    return (struct in_order_status){
        .offset = offset_of(reader),
        .archives = reader->boundary.archives,
        .checksums = reader->boundary.checksums,
        .met_damage = reader->met_damage,
        .is_in_stream = reader->state == AT_STREAM,
        .heading = heading_of(reader),
    };
}
