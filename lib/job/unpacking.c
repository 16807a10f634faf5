#include "job/unpacking.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/spill.h"
#include "io/input.h"
#include "job/extraction.h"
#include "job/selection.h"
#include "table/reader.h"
#include "table/writer.h"
#include "view/listing.h"

struct unpacker {
    const struct unpack_request *request;
    const struct job *job;
    struct source *source;
    struct reading_style style;
    struct archive_reader *reader;
    struct selection selection;
    struct extraction extraction;
};

/* The path is where extraction would put the file, so that the tables can pack it again. */
static void write_table(struct output *output, const struct member *member)
{
    table_write_heading(output, *member->name ? path_literal(member->name) : "-", member->name);
    table_write_code(output, member->code);
}

static bool take_member(struct unpacker *unpacker, const struct member *member, struct error *error)
{
    const enum unpack_action action = unpacker->request->action;
    struct archive_reader *const reader = unpacker->reader;
    struct output *const output = unpacker->job->output;
    const struct sink sink = action == UNPACK_PRINT ? output_sink(output) : SINK_NOWHERE;

    if (action == UNPACK_TABLES)
        write_table(output, member);
    if (action == UNPACK_EXTRACT ? !extract_member(&unpacker->extraction, member, error)
                                 : !archive_read(reader, sink, error))
        return false;
    if (action == UNPACK_LIST)
        listing_write(output, member->name, member->sizes,
                      unpacker->request->list_dialects ? member->dialect->name : NULL);
    else
        listing_notify(unpacker->job->notify, member->name, member->sizes);
    return output->interactive ? output_flush(output, error) : output_check(output, error);
}

static void sum_up(const struct unpacker *unpacker)
{
    const struct archive_summary summary = archive_summary(unpacker->reader);
    const char *const name = unpacker->source->name;
    if (summary.checksums == 0 || summary.checksums == summary.archives)
        unpacker->job->notify(NOTICE_DETAIL, name, "dialect %s, %s", summary.dialect->name,
                              summary.checksums > 0 ? "checksum verified" : "no checksum");
    else
        unpacker->job->notify(NOTICE_DETAIL, name,
                              "dialect %s, checksum on only %" PRIu64 " of %" PRIu64
                              " joined archives",
                              summary.dialect->name, summary.checksums, summary.archives);
}

static bool take_members(struct unpacker *unpacker, struct error *error)
{
    struct archive_reader *const reader = unpacker->reader;
    const bool writes_tables = unpacker->request->action == UNPACK_TABLES;
    if (writes_tables)
        table_write_opener(unpacker->job->output, TABLE_OF_CODES);
    for (const struct member *member = NULL;;) {
        if (!archive_next(reader, &member, error))
            return false;
        if (!member)
            break;
        const char *const name = member_title(member->name);
        const bool wanted = selection_takes(&unpacker->selection, name) &&
                            !exclusions_match(unpacker->request->exclusions, name);
        if (wanted ? !take_member(unpacker, member, error) : !archive_skip(reader, error))
            return false;
    }
    if (!output_flush(unpacker->job->output, error))
        return false;
    sum_up(unpacker);
    if (selection_confirm(&unpacker->selection, unpacker->job->notify) && writes_tables)
        table_write_end(unpacker->job->output, false);
    return true;
}

/* Any damage is left for the real pass to report. */
static void preview_names(struct unpacker *unpacker)
{
    struct error error;
    struct source source = *unpacker->source;
    struct archive_reader *const reader =
        archive_open(&source, unpacker->style, unpacker->job->workers, notify_nobody, &error);
    for (const struct member *member = NULL;
         reader && archive_next(reader, &member, &error) && member;) {
        selection_preview(&unpacker->selection, member_title(member->name));
        if (unpacker->selection.unsure == 0 || !archive_skip(reader, &error))
            break;
    }
    archive_close(reader);
}

static bool take_archive(struct unpacker *unpacker, struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    const struct job *const job = unpacker->job;
    if (unpacker->selection.unsure > 0)
        preview_names(unpacker);
    unpacker->reader =
        archive_open(unpacker->source, unpacker->style, job->workers, job->notify, error);
    bool ok = false;
    if (unpacker->reader && request->action != UNPACK_EXTRACT) {
        ok = take_members(unpacker, error);
    } else if (unpacker->reader &&
               extraction_begin(&unpacker->extraction, unpacker->reader, &unpacker->source->status,
                                job->notify, request->directory, request->keep, error)) {
        ok = take_members(unpacker, error);
        extraction_end(&unpacker->extraction);
    }
    archive_close(unpacker->reader);
    return ok;
}

/* Only all the names tell whether a request is a pattern, and a pipe shows them but once. */
static bool take_copy(struct unpacker *unpacker, struct error *error)
{
    struct source *const pipe = unpacker->source;
    struct spill spill = {0};
    struct source copy;
    unpacker->source = &copy;
    const bool ok = source_copy(pipe, spill_sink(&spill), error) &&
                    spill_source(&spill, &copy, pipe->name, error) && take_archive(unpacker, error);
    unpacker->source = pipe;
    spill_free(&spill);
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

bool unpack_archive(const struct unpack_request *request, const struct job *job,
                    struct error *error)
{
    struct reading_style style = request->style;
    style.grouping = request->action == UNPACK_EXTRACT  ? GROUP_NAMELESS
                     : request->action == UNPACK_TABLES ? GROUP_NOTHING
                                                        : GROUP_STREAMS;
    struct code raw_code;
    if (request->raw_table) {
        if (!table_read_sole_code(request->raw_table, &raw_code, error))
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
    unpacker.request = request;
    unpacker.job = job;
    unpacker.source = &source;
    unpacker.style = style;
    const bool ok =
        selection_init(&unpacker.selection, request->members, request->member_count, error) &&
        check_source(&source, job->output, error) &&
        (unpacker.selection.unsure > 0 && !source.seekable ? take_copy(&unpacker, error)
                                                           : take_archive(&unpacker, error));
    selection_free(&unpacker.selection);
    input_close_source(&source);
    return ok;
}
