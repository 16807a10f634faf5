#include "job/unpack/unpacking.h"

#include <unistd.h>

#include "base/descriptor.h"
#include "io/input.h"
#include "job/unpack/pass.h"
#include "job/unpack/pipe_copy.h"
#include "stream/piece.h"
#include "table/sole_code.h"
#include "view/explain.h"

/*
 * How far back the reader may have to go in a pipe. Threads read ahead, and a link that proves to
 * be no piece of a stream is read again, as an archive.
 */
static size_t history_for(const struct job *job)
{
    return workers_history(job->workers) + LINK_USUAL_MAX_SIZE;
}

static bool take_source(struct pass_plan *plan, struct error *error)
{
    const struct unpack_request *const request = plan->request;
    struct source *const source = plan->source;
    struct output *const output = plan->job->output;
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
    if (source->seekable || !(extracts || plan->selection->unsure > 0))
        return pass_run(plan, error);
    struct pipe_copy copy;
    bool ok = pipe_copy_make(&copy, source, extracts ? request->directory : NULL, &plan->style,
                             plan->job, error);
    if (ok) {
        plan->source = &copy.source;
        job_watch(plan->job, &copy.source);
        /* A search after damage goes back, so a salvage keeps the whole copy. */
        if (extracts && !plan->style.salvages)
            plan->copy_history = history_for(plan->job);
        ok = pass_run(plan, error);
        plan->source = source;
    }
    pipe_copy_free(&copy);
    return ok;
}

static void choose_style(struct pass_plan *plan)
{
    const enum unpack_action action = plan->request->action;
    struct reading_style *const style = &plan->style;
    style->joins_nameless = action == UNPACK_EXTRACT || action == UNPACK_DIFF;
    style->splits_streams = action == UNPACK_TABLES;
    style->decodes_all = action == UNPACK_TEST;
    style->refuses_trailing_catalog = action == UNPACK_EXTRACT;
}

static bool select_members(struct pass_plan *plan, struct error *error)
{
    const struct unpack_request *const request = plan->request;
    struct selection *const selection = plan->selection;
    if (!selection_init(selection, request->members, request->member_count, error))
        return false;
    return !request->member_list ||
           selection_read(selection, request->member_list, request->list_has_nuls, error);
}

static bool begin_comparison(struct pass_plan *plan, struct error *error)
{
    const struct unpack_request *const request = plan->request;
    if (request->action != UNPACK_DIFF)
        return true;
    const struct comparison_request wanted = {.directory = request->directory,
                                              .stripped = request->stripped,
                                              .exclusions = request->exclusions,
                                              .xattrs = request->xattrs,
                                              .finds_extras = request->finds_extras,
                                              .one_file_system = request->one_file_system};
    plan->comparison =
        comparison_begin(wanted, plan->selection, &plan->source->status, plan->job, error);
    return plan->comparison;
}

static bool unpack(const struct unpack_request *request, struct reading_style style,
                   const struct job *job, struct error *error)
{
    struct source source;
    struct selection selection = {0};
    struct pass_plan plan = {
        .request = request, .job = job, .source = &source, .style = style, .selection = &selection};
    choose_style(&plan);

    if (!input_open_source(&source, request->archive, 0, history_for(job), error))
        return false;
    progress_expect(job->progress, source_size(&source));
    job_watch(job, &source);
    const bool ok =
        select_members(&plan, error) && begin_comparison(&plan, error) && take_source(&plan, error);
    comparison_free(plan.comparison);
    selection_free(&selection);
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
