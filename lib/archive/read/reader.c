#include "archive/read/reader.h"

#include <stdlib.h>

#include "archive/read/by_catalog.h"
#include "archive/read/in_order.h"

struct archive_reader {
    struct source *source;
    struct reading_style style;
    struct workers *workers;
    struct locator own_locator;
    struct locator *locator; /* that one, except in a reader that looks ahead for another */

    struct in_order *in_order;
    struct by_catalog *by_catalog; /* made when first needed */
    bool goes_by_catalog;
    struct member member;
    uint64_t archive_start;  /* of the latest member that was read in order */
    uint64_t members_before; /* that archive */

    enum assurance assurance; /* for the members from here on that have no entry */
    bool looks_ahead, is_contained, skipped_any, lost_catalog;
};

/* Shares `locator` if that is not NULL. */
static struct archive_reader *new_reader(struct source *source, struct reading_style style,
                                         struct locator *locator, struct workers *workers,
                                         notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader = malloc(sizeof *reader);
    if (reader) {
        *reader = (struct archive_reader){.source = source,
                                          .style = style,
                                          .workers = workers,
                                          .locator = locator ? locator : &reader->own_locator,
                                          .archive_start = UINT64_MAX,
                                          .assurance = ASSURANCE_UNKNOWN,
                                          .looks_ahead = locator};
        reader->in_order = in_order_new(source, &reader->style, reader->locator, workers, notify);
    }
    if (reader && reader->in_order)
        return reader;
    free(reader);
    (void)fail_memory(error);
    return NULL;
}

struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    struct workers *workers, notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader = new_reader(source, style, NULL, workers, notify, error);
    const bool searches = source->seekable && style.search_limit > 0;
    if (reader &&
        (!searches || locator_search(reader->locator, source, style.search_limit, error)) &&
        in_order_start(reader->in_order, error))
        return reader;
    archive_close(reader);
    return NULL;
}

void archive_close(struct archive_reader *reader)
{
    if (!reader)
        return;
    in_order_free(reader->in_order);
    by_catalog_free(reader->by_catalog);
    locator_free(&reader->own_locator);
    free(reader);
}

/* Goes by the catalog that the locator has for the archive at `start`, if that can be read. */
static bool try_catalog(struct archive_reader *reader, uint64_t start, uint64_t members_before,
                        struct error *error)
{
    if (!reader->by_catalog &&
        !(reader->by_catalog = by_catalog_new(reader->source, &reader->style, reader->workers)))
        return fail_memory(error);
    const enum catalog_opening opening = by_catalog_open(
        reader->by_catalog, start, *locator_find(reader->locator, start), members_before);
    reader->goes_by_catalog = opening == CATALOG_OPENED;
    if (opening == CATALOG_UNREADABLE) {
        reader->lost_catalog = true;
        reader->assurance = ASSURANCE_UNKNOWN;
    }
    return true;
}

static bool take_trailing_catalog(struct archive_reader *reader, const struct in_order_event *event,
                                  struct error *error)
{
    const struct reading_style *const style = &reader->style;
    const struct trailing_catalog *const found = &event->catalog;
    if (style->on_catalog)
        return style->on_catalog(style->context, found, error);
    if (reader->source->seekable && style->search_limit > 0) {
        if (!locator_add(reader->locator, found->archive_start, event->offset, error) ||
            (!reader->looks_ahead &&
             !try_catalog(reader, found->archive_start, reader->members_before, error)))
            return false;
    }
    if (reader->goes_by_catalog || !found->mismatch)
        return true;
    *error = *found->mismatch;
    return false;
}

/* Takes one step, after which `member.name` is set if that step found a member. */
static bool step(struct archive_reader *reader, bool *ended, struct error *error)
{
    struct member *const member = &reader->member;
    reader->is_contained = reader->goes_by_catalog;
    if (reader->goes_by_catalog) {
        const bool ok = by_catalog_next(reader->by_catalog, member, error);
        reader->goes_by_catalog = member->entry;
        if (!member->entry)
            in_order_skip_to(reader->in_order, member->start / 8, member->number);
        return ok;
    }
    struct in_order_event event;
    if (!in_order_next(reader->in_order, &event, error))
        return false;
    *ended = event.kind == EVENT_END;
    if (event.kind == EVENT_CATALOG)
        return take_trailing_catalog(reader, &event, error);
    if (event.kind == EVENT_LOCATED)
        return try_catalog(reader, event.offset, member->number, error);
    if (event.kind == EVENT_MEMBER) {
        *member = event.member;
        if (event.offset != reader->archive_start)
            reader->members_before = member->number - 1;
        reader->archive_start = event.offset;
    }
    return true;
}

bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error)
{
    *member = NULL;
    reader->member.name = NULL;
    for (bool ended = false; !ended && !reader->member.name;)
        if (!step(reader, &ended, error))
            return false;
    *member = reader->member.name ? &reader->member : NULL;
    return true;
}

bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    if (reader->member.entry)
        return by_catalog_read(reader->by_catalog, &reader->member, sink, error);
    return in_order_read(reader->in_order, sink, &reader->member.sizes, error);
}

bool archive_skip(struct archive_reader *reader, struct error *error)
{
    if (!reader->member.entry || reader->style.decodes_all)
        return archive_read(reader, SINK_NOWHERE, error);
    reader->skipped_any = reader->skipped_any || reader->member.entry->has_member;
    return true;
}

/* Reads from the current member to the end of the input with a second reader, to no effect. */
static bool decode_ahead(struct archive_reader *reader, struct error *error)
{
    struct source source = source_aside(reader->source);
    struct reading_style style = reader->style;
    style.salvages = false;
    style.on_catalog = NULL;
    struct archive_reader *const ahead =
        new_reader(&source, style, reader->locator, reader->workers, notify_nobody, error);
    bool ok = ahead && in_order_follow(ahead->in_order, reader->in_order, error);
    for (const struct member *member = NULL;
         ok && (ok = archive_next(ahead, &member, error)) && member;)
        ok = archive_skip(ahead, error);
    reader->lost_catalog = reader->lost_catalog || (ahead && archive_summary(ahead).lost_catalog);
    archive_close(ahead);
    return ok;
}

enum assurance archive_assurance(const struct archive_reader *reader)
{
    if (reader->goes_by_catalog)
        return ASSURED_BY_ENTRY;
    return in_order_status(reader->in_order).met_damage ? ASSURED_BY_NOTHING : reader->assurance;
}

bool archive_verify(struct archive_reader *reader, enum assurance *assurance, struct error *error)
{
    const uint64_t start = reader->archive_start;
    if (archive_assurance(reader) == ASSURANCE_UNKNOWN) {
        /* Comparing checksums is quick. Only decoding tells what is wrong, or what has none. */
        bool match = false;
        const bool was_located = locator_find(reader->locator, start);
        if (reader->locator->has_trailers && !reader->lost_catalog &&
            !locator_check_sums(reader->source, start, &match, error))
            return false;
        reader->assurance = match                         ? ASSURED_BY_CHECKSUM
                            : decode_ahead(reader, error) ? ASSURED_BY_DECODING
                                                          : ASSURED_BY_NOTHING;
        if (reader->assurance == ASSURED_BY_NOTHING && !error->is_damage)
            return false;
        if (!was_located && locator_find(reader->locator, start) &&
            !try_catalog(reader, start, reader->members_before, error))
            return false;
    }
    *assurance = archive_assurance(reader);
    return true;
}

struct archive_summary archive_summary(const struct archive_reader *reader)
{
    const struct in_order_status status = in_order_status(reader->in_order);
    const struct heading *const heading = status.heading;
    return (struct archive_summary){
        .dialect = reader->member.dialect ? reader->member.dialect : heading->dialect,
        .size = status.offset,
        .archives = status.archives,
        .checksums = status.checksums,
        .has_trailers = reader->locator->has_trailers,
        .is_mapped = reader->locator->is_complete,
        .is_contained = reader->is_contained,
        .skipped_any = reader->skipped_any,
        .lost_catalog = reader->lost_catalog || status.lost_catalog,
        .unused_code = heading->has_code && !heading->has_name ? &heading->code : NULL,
    };
}
