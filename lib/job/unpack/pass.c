#include "job/unpack/pass.h"

#include <inttypes.h>

#include "job/unpack/extraction.h"
#include "job/unpack/member_log.h"
#include "table/writer.h"
#include "view/listing.h"

struct pass {
    struct pass_plan plan;
    struct input_map map;
    struct archive_reader *reader;
    struct trust trust;
    struct extraction *extraction; /* begun at the first member */
    struct member_log log;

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

static void write_row(const struct pass *pass, const struct member *member)
{
    const bool details = pass->plan.request->detailed;
    listing_write(pass->plan.job->output, member->name, member->sizes,
                  details ? member->dialect->name : NULL, details ? member->entry : NULL);
}

static bool is_wanted(struct pass *pass, const struct member *member)
{
    const char *const name = member_title(member->name);
    return selection_takes(pass->plan.selection, name) &&
           !exclusions_match(pass->plan.request->exclusions, name);
}

/* Whether the job is a check, which damage fails, and which goes on to name all that it can. */
static bool is_check(const struct pass *pass)
{
    const enum unpack_action action = pass->plan.request->action;
    return action == UNPACK_TEST || action == UNPACK_DIFF;
}

static void report_damage(struct pass *pass, const struct error *damage)
{
    const bool salvages = pass->plan.style.salvages && !is_check(pass);
    pass->plan.job->notify(salvages ? NOTICE_OMISSION : NOTICE_FAILURE, NULL, "%s", damage->text);
    pass->damaged++;
}

static bool take_logged(void *context, const struct member *member, const struct error *damage,
                        struct error *error)
{
    struct pass *const pass = context;
    const bool wanted = is_wanted(pass, member);
    const bool is_new = member->entry && !member->entry->has_member;
    pass->taken += wanted && is_new;
    if (damage)
        report_damage(pass, damage);
    else if (wanted && pass->plan.request->action == UNPACK_LIST)
        write_row(pass, member);
    else if (wanted && is_new)
        listing_notify(pass->plan.job->notify, member->name, member->sizes);
    if (pass->plan.comparison && wanted && !damage)
        return comparison_judge(pass->plan.comparison, member, error);
    return output_check(pass->plan.job->output, error);
}

/* `found` is NULL once no catalog can come for the members in the log. */
static bool replay_log(void *context, const struct trailing_catalog *found, struct error *error)
{
    struct pass *const pass = context;
    const uint64_t damaged = pass->damaged;
    if (!member_log_replay(&pass->log, found, pass->plan.source->name, take_logged, pass, error))
        return false;
    pass->has_unplaced_damage = pass->has_unplaced_damage && !found;
    if (found && found->mismatch && pass->damaged == damaged)
        report_damage(pass, found->mismatch);
    return true;
}

/* Whether members without an entry are remembered, in case a catalog comes after them. */
static bool keeps_log(const struct pass *pass)
{
    const enum unpack_action action = pass->plan.request->action;
    return action != UNPACK_EXTRACT && action != UNPACK_TABLES && !pass->plan.style.raw_code;
}

static bool read_and_log(struct pass *pass, const struct member *member, struct sink sink,
                         struct error *error)
{
    /*
     * The CRC is for comparing the member with a trailing catalog. In a file, a catalog has nearly
     * always been found beforehand, so there only a check goes to that expense.
     */
    const bool sums = !pass->plan.source->seekable || is_check(pass);
    struct summing summing = {.sink = sink};
    return archive_read(pass->reader, sums ? summing_sink(&summing) : sink, error) &&
           member_log_add(&pass->log, member, sums ? &summing.checksum.crc : NULL, error);
}

static bool extract(struct pass *pass, const struct member *member, struct error *error)
{
    /* The copy is freed only while content is read, which is when reading moves steadily on. */
    source_free_behind(pass->plan.source, pass->plan.copy_history);
    const bool ok = extract_member(pass->extraction, member, error);
    source_free_behind(pass->plan.source, 0);
    return ok;
}

static bool take_member(struct pass *pass, const struct member *member, struct error *error)
{
    const enum unpack_action action = pass->plan.request->action;
    struct output *const output = pass->plan.job->output;
    const bool wanted = is_wanted(pass, member);
    const bool logs = keeps_log(pass) && !member->entry;
    struct comparison *const comparison = wanted ? pass->plan.comparison : NULL;
    struct sink sink = wanted && action == UNPACK_PRINT ? output_sink(output) : SINK_NOWHERE;
    if (comparison)
        sink = comparison_content(comparison, member);
    if (wanted && action == UNPACK_TABLES)
        write_table(output, member->name, member->code);

    bool ok = false;
    if (logs)
        ok = read_and_log(pass, member, sink, error);
    else if (!wanted || action == UNPACK_LIST)
        ok = archive_skip(pass->reader, error);
    else if (action == UNPACK_EXTRACT)
        ok = extract(pass, member, error);
    else
        ok = archive_read(pass->reader, sink, error);
    if (!ok || !wanted)
        return ok;
    /* A member in the log is judged when the log is replayed. */
    if (comparison && (!comparison_end_content(comparison, error) ||
                       (!logs && !comparison_judge(comparison, member, error))))
        return false;

    if (action != UNPACK_LIST)
        listing_notify(pass->plan.job->notify, member->name, member->sizes);
    else if (!logs)
        write_row(pass, member);
    pass->taken++;
    return output->interactive ? output_flush(output, error) : output_check(output, error);
}

static void warn_of_no_catalog(const struct pass *pass, const struct member *member)
{
    if (pass->map.has_catalogs)
        pass->plan.job->notify(NOTICE_WARNING, pass->plan.source->name,
                               "the archive that is joined at byte %" PRIu64
                               " is no backup, so -p cannot restore its modes, owners or times",
                               member->start / 8);
    else
        pass->plan.job->notify(NOTICE_WARNING, pass->plan.source->name,
                               "found no catalog, so -p cannot restore modes, owners or times");
}

/*
 * A member without an entry has no CRC of its own. So before it is printed or extracted from a
 * file, the file's checksum must have matched, unless this is a salvage. With -p, even an archive
 * without a checksum is verified: if it is cut short, it may have lost a catalog that made files
 * private.
 */
static bool verify_first(struct pass *pass, const struct member *member, struct error *error)
{
    const struct unpack_request *const request = pass->plan.request;
    const bool extracts = request->action == UNPACK_EXTRACT;
    if (member->entry || !pass->plan.source->seekable ||
        !(extracts || request->action == UNPACK_PRINT))
        return true;
    const bool has_checksum = pass->map.has_trailers || request->style.needs_checksum;
    const bool preserves = extracts && request->preserve;
    if (!has_checksum && !preserves)
        return true;
    if (!trust_settle(&pass->trust, member, error))
        return false;
    if (trust_so_far(&pass->trust) == TRUST_DAMAGED)
        return !has_checksum || request->style.salvages;
    if (preserves && !pass->missed_catalog)
        warn_of_no_catalog(pass, member);
    pass->missed_catalog = true;
    return true;
}

/* Sets `*ended` if there is no other member. */
static bool take_next(struct pass *pass, bool *ended, struct error *error)
{
    const struct unpack_request *const request = pass->plan.request;
    const struct member *member = NULL;
    if (!archive_next(pass->reader, &member, error)) {
        const struct code *const code = archive_summary(pass->reader).unused_code;
        if (code && request->action == UNPACK_TABLES && pass->plan.selection->takes_all)
            write_table(pass->plan.job->output, "", code);
        return false;
    }
    *ended = !member;
    if ((!member || member->entry) && temp_buffer_size(&pass->log.records) > 0 &&
        !replay_log(pass, NULL, error))
        return false;
    if (!member)
        return true;

    if (!verify_first(pass, member, error))
        return false;
    if (request->action == UNPACK_EXTRACT && !pass->extraction) {
        pass->extraction = extraction_begin(request, pass->plan.selection, pass->reader,
                                            &pass->trust, pass->plan.job, error);
        if (!pass->extraction)
            return false;
    }
    return take_member(pass, member, error);
}

/* Reports the error if it is damage that the job goes on after. */
static bool survive(struct pass *pass, const struct error *error)
{
    const bool is_contained = archive_summary(pass->reader).is_contained;
    if (!error->is_damage || !(pass->plan.style.salvages || (is_contained && is_check(pass))))
        return false;
    report_damage(pass, error);
    pass->has_unplaced_damage = pass->has_unplaced_damage || !is_contained;
    return true;
}

static void sum_up(const struct pass *pass)
{
    const struct archive_summary summary = archive_summary(pass->reader);
    const char *const name = pass->plan.source->name;
    notify_fn *const notify = pass->plan.job->notify;
    if (pass->damaged > 0) {
        if (pass->taken == 0)
            notify(NOTICE_FAILURE, name, "nothing could be recovered");
        else if (pass->has_unplaced_damage && !is_check(pass))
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

static bool take_members(struct pass *pass, struct error *error)
{
    const bool writes_tables = pass->plan.request->action == UNPACK_TABLES;
    if (writes_tables)
        table_write_opener(pass->plan.job->output, TABLE_OF_CODES, false);
    for (bool ended = false; !ended;) {
        if (!take_next(pass, &ended, error) && !survive(pass, error)) {
            /* A listing, or a comparison, shows the members before the failure. */
            replay_log(pass, NULL, &(struct error){0});
            if (pass->plan.comparison)
                comparison_report(pass->plan.comparison, false, &(struct error){0});
            return false;
        }
    }
    if (pass->plan.comparison &&
        !comparison_report(pass->plan.comparison, pass->damaged == 0, error))
        return false;
    if (!output_flush(pass->plan.job->output, error))
        return false;
    sum_up(pass);
    if (selection_confirm(pass->plan.selection, pass->plan.job->notify) && writes_tables)
        table_write_end(pass->plan.job->output, pass->damaged > 0);
    return true;
}

/* Shows the selection the names in the archive. Any damage is left for the real pass to report. */
static bool preview_names(struct pass *pass, struct error *error)
{
    struct source source = source_aside(pass->plan.source);
    struct reading_style style = pass->plan.style;
    style.on_catalog = NULL;
    struct archive_reader *const reader =
        archive_open(&source, style, &pass->map, pass->plan.job->workers, notify_nobody, error);
    bool ok = reader;
    for (const struct member *member = NULL; reader && pass->plan.selection->unsure > 0;) {
        ok = archive_next(reader, &member, error);
        if (ok && !member)
            break;
        if (ok) {
            selection_preview(pass->plan.selection, member_title(member->name));
            ok = pass->plan.selection->unsure == 0 || archive_skip(reader, error);
        }
        if (!ok && !(error->is_damage && style.salvages))
            break;
    }
    archive_close(reader);
    return ok || error->is_damage;
}

static bool make_map(struct pass *pass, struct error *error)
{
    const enum unpack_action action = pass->plan.request->action;
    if (!pass->plan.source->seekable || action == UNPACK_TABLES || pass->plan.style.raw_code)
        return true;
    const struct map_effort effort = {
        .scans_all = action == UNPACK_EXTRACT || pass->plan.style.salvages,
        .compares_sums =
            pass->plan.style.salvages || (is_check(pass) && pass->plan.selection->takes_all),
    };
    return map_input(&pass->map, pass->plan.source, effort, pass->plan.job->workers, error);
}

static bool take_archive(struct pass *pass, struct error *error)
{
    const struct job *const job = pass->plan.job;
    if (!make_map(pass, error))
        return false;
    if (pass->plan.selection->unsure > 0 && !preview_names(pass, error))
        return false;
    pass->reader = archive_open(pass->plan.source, pass->plan.style, &pass->map, job->workers,
                                job->notify, error);
    pass->trust = (struct trust){.source = pass->plan.source,
                                 .map = &pass->map,
                                 .reader = pass->reader,
                                 .style = pass->plan.style,
                                 .workers = job->workers};
    const bool ok = pass->reader && take_members(pass, error);
    extraction_end(pass->extraction);
    archive_close(pass->reader);
    return ok;
}

bool pass_run(const struct pass_plan *plan, struct error *error)
{
    struct pass pass = {.plan = *plan};
    if (keeps_log(&pass)) {
        pass.plan.style.on_catalog = replay_log;
        pass.plan.style.context = &pass;
    }
    const bool ok = take_archive(&pass, error);
    map_free(&pass.map);
    return ok;
}
