#include "job/packing.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "io/input.h"
#include "job/destination.h"
#include "job/name_set.h"
#include "table/reader.h"
#include "view/listing.h"

struct packer {
    const struct pack_request *request;
    const struct job *job;
    struct name_set names;
    struct code shared_code;
    bool has_member; /* which has yet to be ended, since another may follow */
    char member_name[PATH_SIZE];
    struct destination destination;
    struct archive_writer writer;
};

static bool end_member(struct packer *packer, bool last, struct error *error)
{
    if (!archive_end_member(&packer->writer, last, member_title(packer->member_name), error))
        return false;
    listing_notify(packer->job->notify, packer->member_name, packer->writer.latest);
    return true;
}

static bool check_unique(struct packer *packer, const struct member_input *member,
                         struct error *error)
{
    const char *const name = member_title(member->name);
    struct clash clash;
    if (!name_set_claim(&packer->names, name, member->subject, &clash, error))
        return false;
    const char *const earlier = *clash.earlier_path ? clash.earlier_path : "an earlier input";
    if (clash.kind == CLASH_SAME_NAME)
        return fail(error, member->subject, "would be stored as %s, and so would %s", SHOWN(name),
                    SHOWN(earlier));
    return clash.kind == CLASH_NONE ||
           fail(error, member->subject,
                "would be stored as %s, and with %s that makes %s both a file and a directory",
                SHOWN(name), SHOWN(earlier), SHOWN(clash.name));
}

static bool add_member(struct packer *packer, const struct member_input *member,
                       struct error *error)
{
    if ((!packer->request->style.raw && !check_unique(packer, member, error)) ||
        (packer->has_member && !end_member(packer, false, error)))
        return false;
    packer->has_member = true;
    return (path_put(packer->member_name, 0, member->name) || fail_errno(error, member->subject)) &&
           archive_write_member(&packer->writer, member, error);
}

static bool add_source(struct packer *packer, const char *path, struct member_input *member,
                       struct error *error)
{
    struct source *const source = member->content;
    const enum self_input self = destination_compare(&packer->destination, &source->status);
    if (self == SELF_PRECIOUS)
        return fail(error, member->subject, "is both an input and the output");
    if (self == SELF) {
        packer->job->notify(NOTICE_DETAIL, member->subject, "is the archive itself; skipped");
        return true;
    }

    const bool is_directory = S_ISDIR(source->status.st_mode);
    if (is_directory && !path_ends_in_slash(member->name))
        return fail(error, member->subject, "%s", strerror(EISDIR));
    if (!is_directory && path_ends_in_slash(member->name))
        return fail(error, member->subject, "only a directory's name may end in a slash");
    if (!is_directory && member->counted && !is_rereadable(&source->status) &&
        !path_is_standard(path))
        return fail(error, member->subject,
                    "cannot be read a second time; use huff-freq --spool, or huff-pack --table");
    job_watch(packer->job, source);
    if (is_directory)
        member->content = NULL;
    return add_member(packer, member, error);
}

static bool add_file(struct packer *packer, const char *path, const char *name,
                     const struct code *code, struct error *error)
{
    const bool counted = code != &packer->shared_code;
    struct source source;
    /* A FIFO that has been counted has no writer left, and opening it would wait for one. */
    if (!input_open_source(&source, path, counted ? O_NONBLOCK : 0,
                           workers_history(packer->job->workers), error))
        return false;
    struct member_input member = {source.name, name, code, counted, &source};
    const bool ok = add_source(packer, path, &member, error);
    input_close_source(&source);
    return ok;
}

static bool add_tabled_file(void *context, struct table *table, struct error *error)
{
    struct packer *const packer = context;
    const char *const path = *table->path ? table->path : "-";
    if (path_is_standard(path) && file_list_has_standard(&packer->request->files))
        return fail(error, "standard input", "%s",
                    *table->path ? "cannot hold both the tables and their data; use huff-freq "
                                   "--spool, or huff-pack --table"
                                 : "the table has no #file line; to use it on other data, give it "
                                   "to --table");
    return archive_check_code(packer->request->style, &table->code, path_title(path), error) &&
           add_file(packer, path, table->name, &table->code, error);
}

static bool add_tables(void *context, const struct listed_file *input, struct error *error)
{
    const struct packer *const packer = context;
    progress_expect(packer->job->progress, 0);
    const struct table_reading reading = {TABLE_OF_CODES, false, add_tabled_file, context};
    return tables_read(input->path, &reading, error);
}

static bool add_data(void *context, const struct listed_file *input, struct error *error)
{
    struct packer *const packer = context;
    return add_file(packer, input->path, input->name, &packer->shared_code, error);
}

static bool pack(struct packer *packer, struct error *error)
{
    const struct pack_request *const request = packer->request;
    struct destination *const destination = &packer->destination;
    if (request->table && (!table_read_sole_code(request->table, &packer->shared_code, error) ||
                           !archive_check_code(request->style, &packer->shared_code,
                                               path_title(request->table), error)))
        return false;
    if (!destination_open(destination, request->output, request->force, error))
        return false;
    archive_writer_init(&packer->writer, request->style, output_sink(&destination->output),
                        packer->job->workers);

    if (file_list_visit(&request->files, request->table ? add_data : add_tables, packer,
                        packer->job, error) &&
        (packer->has_member || fail(error, destination->output.name, "no files to pack")) &&
        end_member(packer, true, error))
        return destination_commit(destination, error);
    destination_abandon(destination);
    return false;
}

bool pack_archive(const struct pack_request *request, const struct job *job, struct error *error)
{
    struct packer *const packer = calloc(1, sizeof *packer);
    if (!packer)
        return fail_memory(error);
    packer->request = request;
    packer->job = job;
    const bool ok = pack(packer, error);
    name_set_free(&packer->names);
    free(packer);
    return ok;
}
