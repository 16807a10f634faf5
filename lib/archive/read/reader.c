#include "archive/read/reader.h"

#include <stdlib.h>
#include <string.h>

#include "archive/journal.h"
#include "archive/read/boundary.h"
#include "archive/read/by_catalog.h"
#include "archive/read/in_order.h"
#include "archive/read/search.h"

static bool start(struct archive_reader *reader, struct error *error)
{
    if (reader->source->seekable && reader->style.reach > 0 &&
        !index_build(&reader->index, reader->source, reader->style.reach, error))
        return false;
    if (boundary_read_start(reader, error))
        return true;
    sequence_fail(reader, error);
    reader->deferred = *error;
    return reader->has_deferred = error->is_damage && reader->style.salvages;
}

struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    struct workers *workers, notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader =
        aligned_alloc(_Alignof(struct archive_reader), sizeof *reader);
    if (!reader) {
        (void)fail_memory(error);
        return NULL;
    }
    /* The buffers after this are large, and stay untouched until they are needed. */
    memset(reader, 0, offsetof(struct archive_reader, catalog.entry));
    reader->source = source;
    reader->style = style;
    reader->notify = notify;
    reader->member.code = &reader->decoder.table.code;
    decoder_init(&reader->decoder, source, workers, style.one_lane);
    if (start(reader, error))
        return reader;
    archive_close(reader);
    return NULL;
}

void archive_close(struct archive_reader *reader)
{
    if (!reader)
        return;
    free(reader->held.bytes);
    free(reader->index.archives.bytes);
    temp_buffer_free(&reader->journal.records);
    catalog_clear(&reader->catalog);
    free(reader);
}

/* Whether there are members in the journal whose catalog can no longer come. */
static bool journal_is_over(const struct archive_reader *reader)
{
    /* Damage can look like the end of one archive and the start of another, but not like a trailer.
     */
    const bool begins_archive =
        reader->is_first && reader->described.trailer.version == TRAILER_LAST;
    return temp_buffer_size(&reader->journal.records) > 0 &&
           (reader->stage == STAGE_INDEX_DUE ||
            (reader->stage == STAGE_SEQUENCE && (reader->at_end || begins_archive)));
}

/* Each step finds a member, or changes where the next is to be looked for. */
static bool step(struct archive_reader *reader, bool *found, struct error *error)
{
    bool ok = false;
    switch (reader->stage) {
    case STAGE_SEQUENCE:
        return sequence_next(reader, found, error);
    case STAGE_LOST:
        return salvage_search(reader, error);
    case STAGE_INDEX_DUE:
        return indexed_begin(reader, error);
    case STAGE_INDEXED:
        ok = indexed_next(reader, error);
        break;
    case STAGE_LATE:
        ok = journal_next(reader, error);
        break;
    }
    *found = reader->member.entry || reader->member.is_late;
    return ok;
}

bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error)
{
    *member = NULL;
    reader->member.entry = NULL;
    reader->member.is_late = reader->member.may_return = false;
    for (bool found = false; !found;) {
        if (reader->has_deferred) {
            *error = reader->deferred;
            return reader->has_deferred = false;
        }
        if (journal_is_over(reader) && reader->style.always_returns)
            journal_replay(reader);
        else if (journal_is_over(reader))
            temp_buffer_free(&reader->journal.records);
        if (reader->at_end && reader->stage == STAGE_SEQUENCE)
            return true;
        if (!step(reader, &found, error))
            return sequence_fail(reader, error);
    }
    *member = &reader->member;
    return true;
}

bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    return reader->member.is_late ? journal_check(reader, error)
           : reader->member.entry ? indexed_read(reader, sink, error)
                                  : sequence_read(reader, sink, error);
}

bool archive_skip(struct archive_reader *reader, struct error *error)
{
    if (reader->stage != STAGE_INDEXED || reader->style.skips_nothing)
        return archive_read(reader, SINK_NOWHERE, error);
    if (reader->member.entry->has_member)
        reader->is_partly_read = reader->skipped_any = true;
    return true;
}

void archive_give_up(struct archive_reader *reader)
{
    reader->stage = STAGE_SEQUENCE;
    reader->at_end = true;
    reader->has_deferred = reader->has_catalog = false;
}

/* Only decoding tells where a trailer really is, and what is wrong. */
static bool decode_ahead(const struct archive_reader *reader, struct source *source,
                         bool *lost_catalog, struct error *error)
{
    struct reading_style style = reader->style;
    style.salvages = style.always_returns = false;
    struct archive_reader *const scout =
        archive_open(source, style, reader->decoder.workers, notify_nobody, error);
    bool ok = scout;
    for (const struct member *member = NULL;
         ok && (ok = archive_next(scout, &member, error)) && member;)
        ok = archive_skip(scout, error);
    *lost_catalog = scout && scout->lost_catalog;
    archive_close(scout);
    return ok;
}

bool archive_verify(struct archive_reader *reader, bool searches, struct error *error)
{
    if (reader->verified || reader->index.is_complete || !reader->source->seekable)
        return true;
    struct source source = *reader->source;
    source.observer = (struct observer){0};
    bool is_due = reader->index.has_trailers || reader->style.needs_checksum ||
                  (searches && reader->style.salvages);
    if (!is_due && !searches)
        return true;
    reader->verified = true;
    bool sound = false;
    if (!(is_due || trailer_search(&source, &is_due, error)) ||
        !index_check_sums(&source, &sound, error))
        return false;
    return !is_due || sound || decode_ahead(reader, &source, &reader->lost_catalog, error);
}

struct archive_summary archive_summary(const struct archive_reader *reader)
{
    return (struct archive_summary){
        .dialect = reader->member.dialect ? reader->member.dialect : reader->dialect,
        .archives = reader->archives,
        .checksums = reader->checksums,
        .in_catalog = reader->stage == STAGE_INDEXED || reader->stage == STAGE_LATE,
        .unused_code = !reader->has_name && reader->search_from == reader->member_start + 1
                           ? &reader->next_code
                           : NULL,
        .skipped_any = reader->skipped_any,
        .lost_catalog = reader->lost_catalog,
        .size = reader_bit(reader) / 8,
    };
}
