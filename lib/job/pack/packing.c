#include "job/pack/packing.h"

#include <inttypes.h>
#include <stdlib.h>

#include "huffman/lengths.h"
#include "job/pack/input_file.h"
#include "table/reader.h"
#include "table/sole_code.h"

struct packing {
    struct sole_code shared;                 /* from --table */
    struct message_encoder *message_encoder; /* for that code, if the data is not plain bytes */
    bool omitted, omitted_earlier;           /* an input was left out: here, or by huff-freq */
    bool has_symlinks;
    bool dropped_entries; /* the tables describe files for a catalog, and there is to be none */

    struct input_root root;

    /*
     * The format has no archive without a member. If the inputs give none, because they were all
     * links or have vanished, an empty directory of this name is stored as one. Empty if there is
     * no such reason.
     */
    char placeholder[PATH_SIZE];

    struct new_archive archive;
};

/* Deals with what came of an input, and returns whether the job goes on. */
static bool settle(struct packing *packing, const struct input_file *input,
                   enum file_outcome outcome, struct error *error)
{
    const struct new_archive *const archive = &packing->archive;
    if (outcome == FILE_GONE) {
        job_note_gone(archive->job, input->path);
        const char *const slash = strchr(input->name, '/');
        path_put(packing->placeholder, 0, slash ? input->name : "./");
        packing->placeholder[slash ? slash - input->name + 1 : 2] = '\0';
    }
    if (outcome == FILE_TAKEN || outcome == FILE_GONE)
        return true;
    if (input->annotations->list_line > 0 && !archive->destination.output.failure)
        error_locate(error, input->annotations->list, input->annotations->list_line);
    packing->omitted = true;
    return outcome == FILE_UNREADABLE &&
           job_leave_out(archive->job, archive->request->files.keep_going, error);
}

static bool add_tabled_file(void *context, struct table *table, struct error *error)
{
    struct packing *const packing = context;
    const struct pack_request *const request = packing->archive.request;
    const enum entry_type type = table->annotations.type;
    packing->dropped_entries =
        packing->dropped_entries || (type != ENTRY_NONE && !request->preserve);
    const struct input_file input = {*table->path ? table->path : "-", table->name, &table->code,
                                     &table->annotations};
    if (type == ENTRY_SYMLINK || (type == ENTRY_DIRECTORY && table->code.size == 0)) {
        path_put(packing->placeholder, 0, "./");
        packing->has_symlinks =
            packing->has_symlinks || (type == ENTRY_SYMLINK && request->preserve);
        return !request->preserve ||
               settle(packing, &input,
                      input_file_describe(&packing->archive, &packing->root, &input, error), error);
    }
    if (path_is_standard(input.path) && file_list_has_standard(&request->files))
        return fail(error, "standard input", "%s",
                    *table->path ? "cannot hold both the tables and their data; use huff-freq "
                                   "--spool, or huff-pack --table"
                                 : "the table has no #file line; to use it on other data, give it "
                                   "to --table");
    return archive_check_code(request->style, input.code, path_title(input.path), error) &&
           settle(packing, &input,
                  input_file_pack(&packing->archive, &packing->root, &input, error), error);
}

static enum file_outcome add_tables(void *context, const struct listed_file *file,
                                    struct error *error)
{
    struct packing *const packing = context;
    progress_expect(packing->archive.job->progress, 0);
    const struct table_reading reading = {.kind = TABLE_OF_CODES,
                                          .notify = packing->archive.job->notify,
                                          .visit = add_tabled_file,
                                          .context = packing,
                                          .omitted = &packing->omitted_earlier};
    return tables_read(file->path, &reading, error) ? FILE_TAKEN : FILE_FATAL;
}

static enum file_outcome add_data(void *context, const struct listed_file *file,
                                  struct error *error)
{
    struct packing *const packing = context;
    return input_file_pack(
        &packing->archive, &packing->root,
        &(struct input_file){file->path, file->name, &packing->shared.code, NULL}, error);
}

static bool add_placeholder(struct new_archive *archive, const char *name, struct error *error)
{
    uint64_t counts[SYMBOL_COUNT] = {0};
    struct code code;
    member_count_frame(counts, name);
    huffman_code(counts, &code);
    if (new_archive_claim(archive, name, name, error) != FILE_TAKEN ||
        new_archive_write(archive, &(struct member_input){name, name, &code, NULL, SINK_NOWHERE},
                          error) != FILE_TAKEN)
        return false;
    new_archive_keep(archive, name);
    return true;
}

static bool add_all(struct packing *packing, struct error *error)
{
    struct new_archive *const archive = &packing->archive;
    const struct pack_request *const request = archive->request;
    if (!file_list_visit(&request->files, request->table ? add_data : add_tables, packing,
                         archive->job, &packing->omitted, error))
        return false;
    if (packing->dropped_entries)
        archive->job->notify(NOTICE_WARNING, NULL,
                             "the tables hold modes, times or links, which only -p stores");
    if (packing->omitted_earlier)
        archive->job->notify(NOTICE_EARLIER_OMISSION, NULL, "huff-freq left some input out");
    const bool lacks_input =
        (packing->omitted || packing->omitted_earlier) && !packing->has_symlinks;
    if (archive->has_member)
        return true;
    if (!lacks_input && (*packing->placeholder || request->allow_empty))
        return add_placeholder(archive, *packing->placeholder ? packing->placeholder : "./", error);
    error_set(error, archive->destination.output.name, "no files to pack");
    if (!lacks_input)
        error->advice = "--allow-empty, with -p, writes a backup of nothing";
    return false;
}

static bool read_shared_code(struct packing *packing, struct error *error)
{
    const struct pack_request *const request = packing->archive.request;
    notify_fn *const notify = packing->archive.job->notify;
    const char *const title = path_title(request->table);
    struct sole_code *const shared = &packing->shared;
    if (!request->style.raw)
        return table_read_sole_code(request->table, &shared->code, notify, error) &&
               archive_check_code(request->style, &shared->code, title, error);

    if (!sole_code_read(shared, request->table, notify, error))
        return false;
    const struct message_code code = {shared->alphabet, shared->codebook, request->tokens};
    if (!message_check_count(&code, request->files.operand_count, title, error))
        return false;
    if (!code.alphabet && !code.tokens)
        return true;
    packing->message_encoder = message_encoder_new(code);
    return packing->message_encoder || fail_memory(error);
}

static bool pack(struct packing *packing, struct error *error)
{
    if (packing->archive.request->table && !read_shared_code(packing, error))
        return false;
    if (!new_archive_open(&packing->archive, error))
        return false;
    packing->archive.writer.message_encoder = packing->message_encoder;
    if (add_all(packing, error))
        return new_archive_finish(&packing->archive, error);
    new_archive_abandon(&packing->archive);
    return false;
}

bool pack_archive(const struct pack_request *request, const struct job *job, struct error *error)
{
    struct packing *const packing = calloc(1, sizeof *packing);
    if (!packing)
        return fail_memory(error);
    packing->archive.request = request;
    packing->archive.job = job;
    const bool ok = pack(packing, error);
    input_root_leave(&packing->root);
    message_encoder_free(packing->message_encoder);
    sole_code_free(&packing->shared);
    free(packing);
    return ok;
}
