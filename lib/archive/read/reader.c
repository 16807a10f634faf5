#include "archive/read/reader.h"

#include <inttypes.h>
#include <stdlib.h>

#include "archive/read/by_catalog.h"
#include "archive/read/in_order.h"

struct archive_reader {
    struct source *source;
    struct reading_style style;

    struct in_order *in_order;
    struct by_catalog *by_catalog;
    struct member member;
    bool goes_by_catalog, is_contained, skipped_any;
};

static struct archive_reader *new_reader(struct source *source, struct reading_style style,
                                         const struct input_map *map, struct workers *workers,
                                         notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader = malloc(sizeof *reader);
    if (reader) {
        *reader = (struct archive_reader){.source = source, .style = style};
        reader->by_catalog = by_catalog_new(source, &reader->style, map, workers);
        reader->in_order =
            in_order_new(source, &reader->style, map, reader->by_catalog, workers, notify);
    }
    if (reader && reader->by_catalog && reader->in_order)
        return reader;
    archive_close(reader);
    (void)fail_memory(error);
    return NULL;
}

struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    const struct input_map *map, struct workers *workers,
                                    notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader = new_reader(source, style, map, workers, notify, error);
    if (reader && in_order_start(reader->in_order, error))
        return reader;
    archive_close(reader);
    return NULL;
}

struct archive_reader *archive_open_at(struct source *source, struct reading_style style,
                                       const struct input_map *map, const struct member *member,
                                       struct workers *workers, struct error *error)
{
    struct archive_reader *const reader =
        new_reader(source, style, map, workers, notify_nobody, error);
    if (reader && in_order_start_at(reader->in_order, member, error))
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
    free(reader);
}

static bool take_trailing_catalog(const struct archive_reader *reader,
                                  const struct trailing_catalog *found, struct error *error)
{
    const struct reading_style *const style = &reader->style;
    if (style->on_catalog)
        return style->on_catalog(style->context, found, error);
    if (found->mismatch) {
        *error = *found->mismatch;
        return false;
    }
    if (!style->refuses_trailing_catalog)
        return true;
    error_set(error, reader->source->name,
              "damaged: no trailer leads to the backup at byte %" PRIu64
              ", so its catalog is not used",
              found->archive_start);
    error->is_damage = true;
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
            in_order_skip_backup(reader->in_order, member->start / 8, member->number);
        return ok;
    }
    struct in_order_event event;
    if (!in_order_next(reader->in_order, &event, error))
        return false;
    *ended = event.kind == EVENT_END;
    if (event.kind == EVENT_CATALOG)
        return take_trailing_catalog(reader, &event.catalog, error);
    reader->goes_by_catalog = event.kind == EVENT_BACKUP;
    if (reader->goes_by_catalog)
        by_catalog_begin(reader->by_catalog, member->number);
    if (event.kind == EVENT_MEMBER)
        *member = event.member;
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

struct archive_summary archive_summary(const struct archive_reader *reader)
{
    const struct in_order_status status = in_order_status(reader->in_order);
    const struct heading *const heading = status.heading;
    return (struct archive_summary){
        .dialect = reader->member.dialect ? reader->member.dialect : heading->dialect,
        .size = status.offset,
        .member_offset = reader->member.start / 8,
        .archives = status.archives,
        .checksums = status.checksums,
        .met_damage = status.met_damage,
        .is_contained = reader->is_contained,
        .is_in_stream = status.is_in_stream,
        .skipped_any = reader->skipped_any,
        .unused_code = heading->has_code && !heading->has_name ? &heading->code : NULL,
    };
}
