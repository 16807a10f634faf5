#include "job/unpack/unpacking.h"

#include <inttypes.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "io/input.h"
#include "job/diff/comparison.h"
#include "job/select/selection.h"
#include "job/unpack/extraction.h"
#include "job/unpack/member_log.h"
#include "job/unpack/pipe_copy.h"
#include "stream/piece.h"
#include "table/sole_code.h"
#include "table/writer.h"
#include "view/explain.h"
#include "view/listing.h"

struct unpacker {
    const struct unpack_request *request;
    const struct job *job;
    struct source *source;
    struct reading_style style;
    struct input_map map;
    struct archive_reader *reader;
    struct trust trust;
    struct selection selection;
    struct extraction *extraction; /* begun at the first member */
    struct comparison *comparison; /* for --diff; otherwise NULL */
    struct member_log log;
    size_t copy_history; /* if not 0, how much of a pipe's copy to keep behind the reader */

    bool missed_catalog;      /* the user has been warned that -p has no catalog to go by */
    uint64_t taken;           /* how many selected members have been read */
    uint64_t damaged;         /* how many reports of damage there have been */
    bool has_unplaced_damage; /* there is damage, and no catalog says which members have it */
};

/* The path is where extraction would put the file, so that the tables can pack it again. */
static void write_table(struct output *output, const char *name, const struct code *code)
{
    table_write_heading(output, *name ? path_literal(name) : "-", name);
    table_write_code(output, code);
}

static void write_row(const struct unpacker *unpacker, const struct member *member)
{
    const bool details = unpacker->request->detailed;
    listing_write(unpacker->job->output, member->name, member->sizes,
                  details ? member->dialect->name : NULL, details ? member->entry : NULL);
}

static bool is_wanted(struct unpacker *unpacker, const struct member *member)
{
    const char *const name = member_title(member->name);
    return selection_takes(&unpacker->selection, name) &&
           !exclusions_match(unpacker->request->exclusions, name);
}

/* Whether the job is a check, which damage fails, and which goes on to name all that it can. */
static bool is_check(const struct unpacker *unpacker)
{
    const enum unpack_action action = unpacker->request->action;
    return action == UNPACK_TEST || action == UNPACK_DIFF;
}

static void report_damage(struct unpacker *unpacker, const struct error *damage)
{
    const bool salvages = unpacker->style.salvages && !is_check(unpacker);
    unpacker->job->notify(salvages ? NOTICE_OMISSION : NOTICE_FAILURE, NULL, "%s", damage->text);
    unpacker->damaged++;
}

static bool take_logged(void *context, const struct member *member, const struct error *damage,
                        struct error *error)
{
    struct unpacker *const unpacker = context;
    const bool wanted = is_wanted(unpacker, member);
    const bool is_new = member->entry && !member->entry->has_member;
    unpacker->taken += wanted && is_new;
    if (damage)
        report_damage(unpacker, damage);
    else if (wanted && unpacker->request->action == UNPACK_LIST)
        write_row(unpacker, member);
    else if (wanted && is_new)
        listing_notify(unpacker->job->notify, member->name, member->sizes);
    if (unpacker->comparison && wanted && !damage)
        return comparison_judge(unpacker->comparison, member, error);
    return output_check(unpacker->job->output, error);
}

/* `found` is NULL once no catalog can come for the members in the log. */
static bool replay_log(void *context, const struct trailing_catalog *found, struct error *error)
{
    struct unpacker *const unpacker = context;
    const uint64_t damaged = unpacker->damaged;
    if (!member_log_replay(&unpacker->log, found, unpacker->source->name, take_logged, unpacker,
                           error))
        return false;
    unpacker->has_unplaced_damage = unpacker->has_unplaced_damage && !found;
    if (found && found->mismatch && unpacker->damaged == damaged)
        report_damage(unpacker, found->mismatch);
    return true;
}

/* Whether members without an entry are remembered, in case a catalog comes after them. */
static bool keeps_log(const struct unpacker *unpacker)
{
    const enum unpack_action action = unpacker->request->action;
    return action != UNPACK_EXTRACT && action != UNPACK_TABLES && !unpacker->style.raw_code;
}

static bool read_and_log(struct unpacker *unpacker, const struct member *member, struct sink sink,
                         struct error *error)
{
    /*
     * The CRC is for comparing the member with a trailing catalog. In a file, a catalog has nearly
     * always been found beforehand, so there only a check goes to that expense.
     */
    const bool sums = !unpacker->source->seekable || is_check(unpacker);
    struct summing summing = {.sink = sink};
    return archive_read(unpacker->reader, sums ? summing_sink(&summing) : sink, error) &&
           member_log_add(&unpacker->log, member, sums ? &summing.checksum.crc : NULL, error);
}

static bool extract(struct unpacker *unpacker, const struct member *member, struct error *error)
{
    /* The copy is freed only while content is read, which is when reading moves steadily on. */
    source_free_behind(unpacker->source, unpacker->copy_history);
    const bool ok = extract_member(unpacker->extraction, member, error);
    source_free_behind(unpacker->source, 0);
    return ok;
}

static bool take_member(struct unpacker *unpacker, const struct member *member, struct error *error)
{
    const enum unpack_action action = unpacker->request->action;
    struct output *const output = unpacker->job->output;
    const bool wanted = is_wanted(unpacker, member);
    const bool logs = keeps_log(unpacker) && !member->entry;
    struct comparison *const comparison = wanted ? unpacker->comparison : NULL;
    struct sink sink = wanted && action == UNPACK_PRINT ? output_sink(output) : SINK_NOWHERE;
    if (comparison)
        sink = comparison_content(comparison, member);
    if (wanted && action == UNPACK_TABLES)
        write_table(output, member->name, member->code);

    bool ok = false;
    if (logs)
        ok = read_and_log(unpacker, member, sink, error);
    else if (!wanted || action == UNPACK_LIST)
        ok = archive_skip(unpacker->reader, error);
    else if (action == UNPACK_EXTRACT)
        ok = extract(unpacker, member, error);
    else
        ok = archive_read(unpacker->reader, sink, error);
    if (!ok || !wanted)
        return ok;
    /* A member in the log is judged when the log is replayed. */
    if (comparison && (!comparison_end_content(comparison, error) ||
                       (!logs && !comparison_judge(comparison, member, error))))
        return false;

    if (action != UNPACK_LIST)
        listing_notify(unpacker->job->notify, member->name, member->sizes);
    else if (!logs)
        write_row(unpacker, member);
    unpacker->taken++;
    return output->interactive ? output_flush(output, error) : output_check(output, error);
}

static void warn_of_no_catalog(const struct unpacker *unpacker, const struct member *member)
{
    if (unpacker->map.has_catalogs)
        unpacker->job->notify(NOTICE_WARNING, unpacker->source->name,
                              "the archive that is joined at byte %" PRIu64
                              " is no backup, so -p cannot restore its modes, owners or times",
                              member->start / 8);
    else
        unpacker->job->notify(NOTICE_WARNING, unpacker->source->name,
                              "found no catalog, so -p cannot restore modes, owners or times");
}

/*
 * A member without an entry has no CRC of its own. So before it is printed or extracted from a
 * file, the file's checksum must have matched, unless this is a salvage. With -p, even an archive
 * without a checksum is verified: if it is cut short, it may have lost a catalog that made files
 * private.
 */
static bool verify_first(struct unpacker *unpacker, const struct member *member,
                         struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    const bool extracts = request->action == UNPACK_EXTRACT;
    if (member->entry || !unpacker->source->seekable ||
        !(extracts || request->action == UNPACK_PRINT))
        return true;
    const bool has_checksum = unpacker->map.has_trailers || request->style.needs_checksum;
    const bool preserves = extracts && request->preserve;
    if (!has_checksum && !preserves)
        return true;
    if (!trust_settle(&unpacker->trust, member, error))
        return false;
    if (trust_so_far(&unpacker->trust) == TRUST_DAMAGED)
        return !has_checksum || request->style.salvages;
    if (preserves && !unpacker->missed_catalog)
        warn_of_no_catalog(unpacker, member);
    unpacker->missed_catalog = true;
    return true;
}

/* Sets `*ended` if there is no other member. */
static bool take_next(struct unpacker *unpacker, bool *ended, struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    const struct member *member = NULL;
    if (!archive_next(unpacker->reader, &member, error)) {
        const struct code *const code = archive_summary(unpacker->reader).unused_code;
        if (code && request->action == UNPACK_TABLES && unpacker->selection.takes_all)
            write_table(unpacker->job->output, "", code);
        return false;
    }
    *ended = !member;
    if ((!member || member->entry) && temp_buffer_size(&unpacker->log.records) > 0 &&
        !replay_log(unpacker, NULL, error))
        return false;
    if (!member)
        return true;

    if (!verify_first(unpacker, member, error))
        return false;
    if (request->action == UNPACK_EXTRACT && !unpacker->extraction) {
        unpacker->extraction = extraction_begin(request, &unpacker->selection, unpacker->reader,
                                                &unpacker->trust, unpacker->job, error);
        if (!unpacker->extraction)
            return false;
    }
    return take_member(unpacker, member, error);
}

/* Reports the error if it is damage that the job goes on after. */
static bool survive(struct unpacker *unpacker, const struct error *error)
{
    const bool is_contained = archive_summary(unpacker->reader).is_contained;
    if (!error->is_damage || !(unpacker->style.salvages || (is_contained && is_check(unpacker))))
        return false;
    report_damage(unpacker, error);
    unpacker->has_unplaced_damage = unpacker->has_unplaced_damage || !is_contained;
    return true;
}

static void sum_up(const struct unpacker *unpacker)
{
    const struct archive_summary summary = archive_summary(unpacker->reader);
    const char *const name = unpacker->source->name;
    notify_fn *const notify = unpacker->job->notify;
    if (unpacker->damaged > 0) {
        if (unpacker->taken == 0)
            notify(NOTICE_FAILURE, name, "nothing could be recovered");
        else if (unpacker->has_unplaced_damage && !is_check(unpacker))
            notify(NOTICE_OMISSION, name,
                   "what was recovered is unverified, and any of it may be wrong");
    } else if (summary.checksums == 0 || summary.checksums == summary.archives) {
        notify(NOTICE_DETAIL, name, "dialect %s, %s", summary.dialect->name,
               summary.skipped_any ? "checksums verified only for the catalog and what was decoded"
               : summary.checksums > 0 ? "checksum verified"
                                       : "no checksum");
    } else {
        notify(NOTICE_DETAIL, name,
               "dialect %s, checksum on only %" PRIu64 " of %" PRIu64 " joined archives",
               summary.dialect->name, summary.checksums, summary.archives);
    }
}

static bool take_members(struct unpacker *unpacker, struct error *error)
{
    const bool writes_tables = unpacker->request->action == UNPACK_TABLES;
    if (writes_tables)
        table_write_opener(unpacker->job->output, TABLE_OF_CODES);
    for (bool ended = false; !ended;) {
        if (!take_next(unpacker, &ended, error) && !survive(unpacker, error)) {
            /* A listing, or a comparison, shows the members before the failure. */
            replay_log(unpacker, NULL, &(struct error){0});
            if (unpacker->comparison)
                comparison_report(unpacker->comparison, false, &(struct error){0});
            return false;
        }
    }
    if (unpacker->comparison &&
        !comparison_report(unpacker->comparison, unpacker->damaged == 0, error))
        return false;
    if (!output_flush(unpacker->job->output, error))
        return false;
    sum_up(unpacker);
    if (selection_confirm(&unpacker->selection, unpacker->job->notify) && writes_tables)
        table_write_end(unpacker->job->output, unpacker->damaged > 0);
    return true;
}

/* Shows the selection the names in the archive. Any damage is left for the real pass to report. */
static bool preview_names(struct unpacker *unpacker, struct error *error)
{
    struct source source = source_aside(unpacker->source);
    struct reading_style style = unpacker->style;
    style.on_catalog = NULL;
    struct archive_reader *const reader =
        archive_open(&source, style, &unpacker->map, unpacker->job->workers, notify_nobody, error);
    bool ok = reader;
    for (const struct member *member = NULL; reader && unpacker->selection.unsure > 0;) {
        ok = archive_next(reader, &member, error);
        if (ok && !member)
            break;
        if (ok) {
            selection_preview(&unpacker->selection, member_title(member->name));
            ok = unpacker->selection.unsure == 0 || archive_skip(reader, error);
        }
        if (!ok && !(error->is_damage && style.salvages))
            break;
    }
    archive_close(reader);
    return ok || error->is_damage;
}

/*
 * How far back the reader may have to go in a pipe. Threads read ahead, and a link that proves to
 * be no piece of a stream is read again, as an archive.
 */
static size_t history_for(const struct job *job)
{
    return workers_history(job->workers) + LINK_USUAL_MAX_SIZE;
}

static bool make_map(struct unpacker *unpacker, struct error *error)
{
    const enum unpack_action action = unpacker->request->action;
    if (!unpacker->source->seekable || action == UNPACK_TABLES || unpacker->style.raw_code)
        return true;
    const struct map_effort effort = {
        .scans_all = action == UNPACK_EXTRACT || unpacker->style.salvages,
        .compares_sums =
            unpacker->style.salvages || (is_check(unpacker) && unpacker->selection.takes_all),
    };
    return map_input(&unpacker->map, unpacker->source, effort, unpacker->job->workers, error);
}

static bool take_archive(struct unpacker *unpacker, struct error *error)
{
    const struct job *const job = unpacker->job;
    if (!make_map(unpacker, error))
        return false;
    if (unpacker->selection.unsure > 0 && !preview_names(unpacker, error))
        return false;
    unpacker->reader = archive_open(unpacker->source, unpacker->style, &unpacker->map, job->workers,
                                    job->notify, error);
    unpacker->trust = (struct trust){.source = unpacker->source,
                                     .map = &unpacker->map,
                                     .reader = unpacker->reader,
                                     .style = unpacker->style,
                                     .workers = job->workers};
    const bool ok = unpacker->reader && take_members(unpacker, error);
    extraction_end(unpacker->extraction);
    archive_close(unpacker->reader);
    return ok;
}

static bool take_source(struct unpacker *unpacker, struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    struct source *const source = unpacker->source;
    struct output *const output = unpacker->job->output;
    if (isatty(source->fd))
        return fail(error, source->name, "will not read an archive from a terminal");
    if (source->seekable && descriptor_is(output->fd, &source->status))
        return fail(error, source->name, "is both the archive and the output");
    if (request->action == UNPACK_EXPLAIN)
        return explain_archive(source, request->style.dialect, request->detailed, output, error);

    /*
     * A pipe is copied if it must be read twice: to extract it, or to learn from its names whether
     * an operand is a name or a pattern.
     */
    const bool extracts = request->action == UNPACK_EXTRACT;
    if (source->seekable || !(extracts || unpacker->selection.unsure > 0))
        return take_archive(unpacker, error);
    struct pipe_copy copy;
    bool ok = pipe_copy_make(&copy, source, extracts ? request->directory : NULL, &unpacker->style,
                             unpacker->job, error);
    if (ok) {
        unpacker->source = &copy.source;
        job_watch(unpacker->job, &copy.source);
        /* A search after damage goes back, so a salvage keeps the whole copy. */
        if (extracts && !unpacker->style.salvages)
            unpacker->copy_history = history_for(unpacker->job);
        ok = take_archive(unpacker, error);
        unpacker->source = source;
    }
    pipe_copy_free(&copy);
    return ok;
}

static void choose_style(struct unpacker *unpacker)
{
    const enum unpack_action action = unpacker->request->action;
    struct reading_style *const style = &unpacker->style;
    style->joins_nameless = action == UNPACK_EXTRACT || action == UNPACK_DIFF;
    style->splits_streams = action == UNPACK_TABLES;
    style->decodes_all = action == UNPACK_TEST;
    style->refuses_trailing_catalog = action == UNPACK_EXTRACT;
    if (keeps_log(unpacker)) {
        style->on_catalog = replay_log;
        style->context = unpacker;
    }
}

static bool select_members(struct unpacker *unpacker, struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    struct selection *const selection = &unpacker->selection;
    if (!selection_init(selection, request->members, request->member_count, error))
        return false;
    return !request->member_list ||
           selection_read(selection, request->member_list, request->list_has_nuls, error);
}

static bool begin_comparison(struct unpacker *unpacker, struct error *error)
{
    const struct unpack_request *const request = unpacker->request;
    if (request->action != UNPACK_DIFF)
        return true;
    const struct comparison_request wanted = {.directory = request->directory,
                                              .stripped = request->stripped,
                                              .exclusions = request->exclusions,
                                              .xattrs = request->xattrs,
                                              .finds_extras = request->finds_extras,
                                              .one_file_system = request->one_file_system};
    unpacker->comparison = comparison_begin(wanted, &unpacker->selection, &unpacker->source->status,
                                            unpacker->job, error);
    return unpacker->comparison;
}

static bool unpack(const struct unpack_request *request, struct reading_style style,
                   const struct job *job, struct error *error)
{
    struct source source;
    struct unpacker unpacker = {.request = request, .job = job, .source = &source, .style = style};
    choose_style(&unpacker);

    if (!input_open_source(&source, request->archive, 0, history_for(job), error))
        return false;
    progress_expect(job->progress, source_size(&source));
    job_watch(job, &source);
    const bool ok = select_members(&unpacker, error) && begin_comparison(&unpacker, error) &&
                    take_source(&unpacker, error);
    comparison_free(unpacker.comparison);
    map_free(&unpacker.map);
    selection_free(&unpacker.selection);
    input_close_source(&source);
    return ok;
}

static bool unpack_raw(const struct unpack_request *request, const struct sole_code *sole,
                       const struct job *job, struct error *error)
{
    if (sole->alphabet && request->action == UNPACK_TABLES)
        return fail(error, path_title(request->raw_table),
                    "the symbols have names, and --tables prints only the codes of archives");
    struct reading_style style = request->style;
    style.raw_code = &sole->code;
    if (!sole->alphabet && !request->tokens && code_has(&sole->code, ARCHIVE_END))
        return unpack(request, style, job, error);
    style.message_decoder =
        message_decoder_new((struct message_code){sole->alphabet, sole->codebook, request->tokens});
    const bool ok = style.message_decoder ? unpack(request, style, job, error) : fail_memory(error);
    message_decoder_free(style.message_decoder);
    return ok;
}

bool unpack_archive(const struct unpack_request *request, const struct job *job,
                    struct error *error)
{
    if (!request->raw_table)
        return unpack(request, request->style, job, error);
    struct sole_code sole;
    const bool ok = sole_code_read(&sole, request->raw_table, job->notify, error) &&
                    unpack_raw(request, &sole, job, error);
    sole_code_free(&sole);
    return ok;
}
