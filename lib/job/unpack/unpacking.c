#include "job/unpack/unpacking.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/temp_buffer.h"
#include "io/input.h"
#include "job/select/selection.h"
#include "job/unpack/extraction.h"
#include "table/sole_code.h"
#include "table/writer.h"
#include "view/explain.h"
#include "view/listing.h"

/* Before making files, it pays to look further for a catalog that is followed by something else. */
enum { READING_REACH = 64 * 1024, EXTRACTING_REACH = 16 * 1024 * 1024 };

struct unpacker {
    const struct unpack_request *request;
    const struct job *job;
    struct source *source;
    struct reading_style style;
    struct archive_reader *reader;
    struct selection selection;
    uint64_t taken; /* members */
    bool had_damage;
    bool is_doubtful; /* no catalog has told the damaged members from the others */
    struct extraction extraction;
};

/* The path is where extraction would put the file, so that the tables can pack it again. */
static void write_table(struct output *output, const char *name, const struct code *code)
{
    table_write_heading(output, *name ? path_literal(name) : "-", name);
    table_write_code(output, code);
}

/* A row waits for the member's return, which may bring its entry. */
static bool list_member(struct unpacker *unpacker, const struct member *member, struct error *error)
{
    const bool details = unpacker->request->detailed;
    if (!archive_skip(unpacker->reader, error))
        return false;
    if (!member->may_return)
        listing_write(unpacker->job->output, member->name, member->sizes,
                      details ? member->dialect->name : NULL, details ? member->entry : NULL);
    return true;
}

static bool take_member(struct unpacker *unpacker, const struct member *member, struct error *error)
{
    const enum unpack_action action = unpacker->request->action;
    struct output *const output = unpacker->job->output;
    const struct sink sink = action == UNPACK_PRINT ? output_sink(output) : SINK_NOWHERE;
    if (action == UNPACK_TABLES)
        write_table(output, member->name, member->code);
    if (action == UNPACK_EXTRACT ? !extract_member(&unpacker->extraction, member, error)
        : action == UNPACK_LIST  ? !list_member(unpacker, member, error)
                                 : !archive_read(unpacker->reader, sink, error))
        return false;
    if (action != UNPACK_LIST &&
        (!member->is_late || (member->entry && !member->entry->has_member)))
        listing_notify(unpacker->job->notify, member->name, member->sizes);
    unpacker->taken++;
    return output->interactive ? output_flush(output, error) : output_check(output, error);
}

/* Sets `*ended` if there is no other member. */
static bool take_next(struct unpacker *unpacker, bool *ended, struct error *error)
{
    const struct member *member = NULL;
    if (!archive_next(unpacker->reader, &member, error)) {
        const struct code *const code = archive_summary(unpacker->reader).unused_code;
        if (code && unpacker->request->action == UNPACK_TABLES && unpacker->selection.count == 0)
            write_table(unpacker->job->output, "", code);
        return false;
    }
    *ended = !member;
    if (!member)
        return true;
    unpacker->is_doubtful = unpacker->is_doubtful && !(member->is_late && member->entry);
    const char *const name = member_title(member->name);
    const bool wanted = selection_takes(&unpacker->selection, name) &&
                        !exclusions_match(unpacker->request->exclusions, name);
    return wanted ? take_member(unpacker, member, error) : archive_skip(unpacker->reader, error);
}

static void doubt(struct unpacker *unpacker)
{
    unpacker->is_doubtful = true;
    if (unpacker->request->action == UNPACK_EXTRACT)
        extraction_doubt(&unpacker->extraction);
}

/* Reports the error if it is damage that the job goes on after. */
static bool survive(struct unpacker *unpacker, const struct error *error)
{
    const bool tests = unpacker->request->action == UNPACK_TEST;
    const bool salvages = unpacker->style.salvages;
    const struct archive_summary summary = archive_summary(unpacker->reader);
    /* From a pipe the members are out already, and each damaged one has to be named. */
    if (!error->is_damage ||
        !(salvages || (summary.in_catalog && (tests || !unpacker->source->seekable))))
        return false;
    unpacker->job->notify(salvages && !tests ? NOTICE_OMISSION : NOTICE_FAILURE, NULL, "%s",
                          error->text);
    unpacker->had_damage = true;
    if (!summary.in_catalog)
        doubt(unpacker);
    return true;
}

static void sum_up(const struct unpacker *unpacker)
{
    const struct archive_summary summary = archive_summary(unpacker->reader);
    const char *const name = unpacker->source->name;
    if (unpacker->had_damage) {
        if (unpacker->taken == 0)
            unpacker->job->notify(NOTICE_FAILURE, name, "nothing could be recovered");
        else if (unpacker->is_doubtful && unpacker->request->action != UNPACK_TEST)
            unpacker->job->notify(NOTICE_OMISSION, name,
                                  "what was recovered is unverified, and any of it may be wrong");
    } else if (summary.checksums == 0 || summary.checksums == summary.archives)
        unpacker->job->notify(NOTICE_DETAIL, name, "dialect %s, %s", summary.dialect->name,
                              summary.skipped_any
                                  ? "checksums verified only for the catalog and what was decoded"
                              : summary.checksums > 0 ? "checksum verified"
                                                      : "no checksum");
    else
        unpacker->job->notify(NOTICE_DETAIL, name,
                              "dialect %s, checksum on only %" PRIu64 " of %" PRIu64
                              " joined archives",
                              summary.dialect->name, summary.checksums, summary.archives);
}

static bool take_members(struct unpacker *unpacker, struct error *error)
{
    const bool writes_tables = unpacker->request->action == UNPACK_TABLES;
    if (writes_tables)
        table_write_opener(unpacker->job->output, TABLE_OF_CODES);
    for (bool ended = false; !ended;) {
        if (take_next(unpacker, &ended, error) || survive(unpacker, error))
            continue;
        struct error ignored;
        archive_give_up(unpacker->reader);
        while (unpacker->request->action == UNPACK_LIST && take_next(unpacker, &ended, &ignored) &&
               !ended)
            continue;
        return false;
    }
    if (!output_flush(unpacker->job->output, error))
        return false;
    sum_up(unpacker);
    if (selection_confirm(&unpacker->selection, unpacker->job->notify) && writes_tables)
        table_write_end(unpacker->job->output, unpacker->had_damage);
    return true;
}

/* Any damage is left for the real pass to report. */
static void preview_names(struct unpacker *unpacker)
{
    struct error error;
    struct source source = *unpacker->source;
    struct archive_reader *const reader =
        archive_open(&source, unpacker->style, unpacker->job->workers, notify_nobody, &error);
    for (const struct member *member = NULL; reader && unpacker->selection.unsure > 0;) {
        bool ok = archive_next(reader, &member, &error);
        if (ok && !member)
            break;
        if (ok) {
            selection_preview(&unpacker->selection, member_title(member->name));
            ok = unpacker->selection.unsure == 0 || archive_skip(reader, &error);
        }
        if (!ok && !(error.is_damage && unpacker->style.salvages))
            break;
    }
    archive_close(reader);
}

/*
 * Content is handed out only after any checksum in a file has matched, unless it is to be salvaged.
 */
static bool take_verified(struct unpacker *unpacker, struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    const bool extracts = request->action == UNPACK_EXTRACT;
    const bool sound = (!extracts && request->action != UNPACK_PRINT) ||
                       archive_verify(unpacker->reader, false, error);
    if ((!sound && !(error->is_damage && unpacker->style.salvages)) ||
        (extracts && !extraction_begin(&unpacker->extraction, request, unpacker->reader,
                                       unpacker->source, unpacker->job, error)))
        return false;
    if (!sound)
        doubt(unpacker);
    const bool ok = take_members(unpacker, error);
    if (extracts)
        extraction_end(&unpacker->extraction, ok);
    return ok;
}

static bool take_archive(struct unpacker *unpacker, struct error *error)
{
    const struct job *const job = unpacker->job;
    if (unpacker->selection.unsure > 0)
        preview_names(unpacker);
    unpacker->reader =
        archive_open(unpacker->source, unpacker->style, job->workers, job->notify, error);
    const bool ok = unpacker->reader && take_verified(unpacker, error);
    archive_close(unpacker->reader);
    return ok;
}

/* Only all the names tell whether a request is a pattern, and a pipe shows them but once. */
static bool take_copy(struct unpacker *unpacker, struct error *error)
{
    struct source *const pipe = unpacker->source;
    struct temp_buffer spill = {0};
    struct source copy;
    unpacker->source = &copy;
    const bool ok = source_copy(pipe, temp_buffer_sink(&spill), error) &&
                    temp_buffer_source(&spill, &copy, pipe->name, error) &&
                    take_archive(unpacker, error);
    unpacker->source = pipe;
    temp_buffer_free(&spill);
    return ok;
}

static bool check_source(const struct source *source, const struct output *output,
                         struct error *error)
{
    if (isatty(source->fd))
        return fail(error, source->name, "will not read an archive from a terminal");
    return !source->seekable || !descriptor_is(output->fd, &source->status) ||
           fail(error, source->name, "is both the archive and the output");
}

static struct reading_style style_for(const struct unpack_request *request)
{
    const enum unpack_action action = request->action;
    struct reading_style style = request->style;
    style.grouping = action == UNPACK_EXTRACT  ? GROUP_NAMELESS
                     : action == UNPACK_TABLES ? GROUP_NOTHING
                                               : GROUP_STREAMS;
    if (action != UNPACK_TABLES && !request->raw_table)
        style.reach = action == UNPACK_EXTRACT ? EXTRACTING_REACH : READING_REACH;
    style.skips_nothing = action == UNPACK_TEST;
    style.always_returns = action == UNPACK_LIST || (action == UNPACK_EXTRACT && request->preserve);
    return style;
}

bool unpack_archive(const struct unpack_request *request, const struct job *job,
                    struct error *error)
{
    struct reading_style style = style_for(request);
    struct code raw_code;
    if (request->raw_table) {
        if (!table_read_sole_code(request->raw_table, &raw_code, job->notify, error))
            return false;
        if (!code_has(&raw_code, ARCHIVE_END))
            return fail(error, path_title(request->raw_table),
                        "ARCHIVE_END has no code, so no message can have been packed with this");
        style.raw_code = &raw_code;
    }

    struct source source;
    if (!input_open_source(&source, request->archive, 0, workers_history(job->workers), error))
        return false;
    progress_expect(job->progress, source_size(&source));
    job_watch(job, &source);

    struct unpacker unpacker;
    memset(&unpacker, 0, offsetof(struct unpacker, extraction));
    unpacker.request = request;
    unpacker.job = job;
    unpacker.source = &source;
    unpacker.style = style;
    const bool ok =
        selection_init(&unpacker.selection, request->members, request->member_count, error) &&
        check_source(&source, job->output, error) &&
        (request->action == UNPACK_EXPLAIN
             ? explain_archive(&source, style.dialect, request->detailed, job->output, error)
         : unpacker.selection.unsure > 0 && !source.seekable ? take_copy(&unpacker, error)
                                                             : take_archive(&unpacker, error));
    selection_free(&unpacker.selection);
    input_close_source(&source);
    return ok;
}
