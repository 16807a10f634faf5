#include "job/packing.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "huffman/label.h"
#include "huffman/lengths.h"
#include "io/input.h"
#include "job/live_file.h"
#include "table/reader.h"

struct packing {
    struct code shared_code;
    bool omitted, omitted_earlier;
    bool has_symlinks;
    bool dropped_entries; /* the tables describe files for a catalog, and there is to be none */

    /* The tree that the latest found file was in; there is none while the path is empty. */
    struct tree tree;
    char root[PATH_SIZE];
    uint64_t root_identity;

    /* If there turns out to be no member, this directory is one: where a file was gone from, say.
     */
    char emptied[PATH_SIZE];

    struct packer packer;
};

/* A file to pack. */
struct item {
    const char *path, *name;
    const struct code *code;
    const struct annotations *annotations; /* NULL if the code was not made for this file */
};

static bool is_found(const struct item *item)
{
    return item->annotations && item->annotations->root_size > 0;
}

static void leave_tree(struct packing *packing)
{
    if (*packing->root)
        tree_close(&packing->tree);
    packing->root[0] = '\0';
}

static int open_found(struct packing *packing, const struct item *item)
{
    const size_t size = (size_t)MIN(item->annotations->root_size, strlen(item->path));
    const uint64_t identity = item->annotations->root_identity;
    if (strlen(packing->root) != size || strncmp(packing->root, item->path, size) != 0 ||
        packing->root_identity != identity) {
        leave_tree(packing);
        char root[PATH_SIZE];
        memcpy(root, item->path, size);
        root[size] = '\0';
        if (!tree_reopen(&packing->tree, root, identity))
            return -1;
        path_put(packing->root, 0, root);
        packing->root_identity = identity;
    }
    if (!path_ends_in_slash(item->path))
        return tree_open_file(&packing->tree, item->path + size);
    const int directory = tree_enter_parent(&packing->tree, item->path + size);
    return directory < 0 ? -1 : descriptor_open_at(directory, ".", O_RDONLY);
}

static enum file_outcome open_item(struct packing *packing, const struct item *item,
                                   struct source *source, struct error *error)
{
    /* A FIFO that has been counted has no writer left, and opening it would wait for one. */
    const int fd = is_found(item)
                       ? open_found(packing, item)
                       : input_open(item->path, item->annotations ? O_NONBLOCK : 0, error);
    if (fd < 0 && is_found(item) && found_file_is_gone())
        return FILE_GONE;
    if (fd < 0 && is_found(item))
        (void)fail_errno(error, item->path);
    return fd >= 0 && input_adopt_source(source, fd, item->path,
                                         workers_history(packing->packer.job->workers), error)
               ? FILE_TAKEN
               : FILE_UNREADABLE;
}

static enum file_outcome check_kind(const struct item *item, const struct source *source,
                                    struct error *error)
{
    const bool is_directory = S_ISDIR(source->status.st_mode);
    if (is_found(item) && !S_ISREG(source->status.st_mode) && !path_ends_in_slash(item->path))
        return FILE_GONE;
    if (is_directory && !path_ends_in_slash(item->name))
        error_set(error, source->name, "%s", strerror(EISDIR));
    else if (!is_directory && path_ends_in_slash(item->name))
        error_set(error, source->name, "only a directory's name may end in a slash");
    else if (is_directory || !item->annotations || is_rereadable(&source->status))
        return FILE_TAKEN;
    else if (item->annotations->is_seen)
        error_set(error, source->name, "file changed: it is no longer a regular file");
    else if (!path_is_standard(item->path))
        error_set(error, source->name,
                  "cannot be read a second time; use huff-freq --spool, or huff-pack --table");
    else
        return FILE_TAKEN;
    return FILE_UNREADABLE;
}

static enum file_outcome write_as_coded(struct packer *packer, const struct item *item,
                                        const struct member_input *member, struct error *error)
{
    const enum file_outcome outcome = packer_write(packer, member, error);
    const uint8_t byte = packer->writer.content.stuck_on;
    if (outcome != FILE_TAKEN || !packer->writer.content.stuck)
        return outcome;
    error_set(error, member->subject, "%sbyte %u %s has no code; " COMPLETE_ADVICE,
              item->annotations ? "file changed since it was counted, or has the wrong table: "
                                : "",
              byte, LABEL(byte));
    return FILE_FATAL;
}

/* What the table says of the file holds for as long as the file is as it was counted. */
static bool describe_member(struct packer *packer, const struct item *item,
                            const struct source *source, bool changed, struct error *error)
{
    const bool is_told = !changed && item->annotations && item->annotations->type != ENTRY_NONE;
    const struct entry entry = {
        .type = S_ISDIR(source->status.st_mode) ? ENTRY_DIRECTORY : ENTRY_FILE,
        .attributes = is_told ? item->annotations->attributes : attributes_of(&source->status),
        .name = item->name,
    };
    return packer_describe(packer, entry, source, error);
}

static enum file_outcome write_item(struct packer *packer, const struct item *item,
                                    struct source *source, struct error *error)
{
    const struct member_input member = {source->name, item->name, item->code,
                                        S_ISDIR(source->status.st_mode) ? NULL : source,
                                        SINK_NOWHERE};
    bool changed = false;
    job_watch(packer->job, source);
    const enum file_outcome outcome =
        member.content && item->annotations && item->annotations->is_seen
            ? live_file_write(packer, &member, &item->annotations->seen, &changed, error)
            : write_as_coded(packer, item, &member, error);
    if (outcome == FILE_FATAL)
        return outcome;
    if (outcome == FILE_UNREADABLE &&
        (!packer->on_trial || !packer->request->files.keep_going || packer_take_back(packer)))
        return outcome;
    if (outcome == FILE_UNREADABLE)
        packer->job->notify(NOTICE_OMISSION, NULL, "%s; its member ends after %" PRIu64 " bytes",
                            error->text, packer->writer.content.size);
    packer_keep(packer, item->name);
    return !packer->request->preserve || describe_member(packer, item, source, changed, error)
               ? FILE_TAKEN
               : FILE_FATAL;
}

static enum file_outcome add_source(struct packer *packer, const struct item *item,
                                    struct source *source, struct error *error)
{
    const enum self_input self = destination_compare(&packer->destination, &source->status);
    if (self == SELF_PRECIOUS)
        return (void)fail(error, source->name, "is both an input and the output"), FILE_FATAL;
    if (self == SELF) {
        packer->job->notify(NOTICE_DETAIL, source->name, "is the archive itself; skipped");
        return FILE_TAKEN;
    }
    enum file_outcome outcome = check_kind(item, source, error);
    if (outcome == FILE_TAKEN)
        outcome = packer_claim(packer, item->name, source->name, error);
    return outcome == FILE_TAKEN ? write_item(packer, item, source, error) : outcome;
}

static enum file_outcome add_item(struct packing *packing, const struct item *item,
                                  struct error *error)
{
    struct source source;
    enum file_outcome outcome = open_item(packing, item, &source, error);
    if (outcome != FILE_TAKEN)
        return outcome;
    outcome = add_source(&packing->packer, item, &source, error);
    input_close_source(&source);
    return outcome;
}

static bool settle(struct packing *packing, const struct item *item, enum file_outcome outcome,
                   struct error *error)
{
    const struct packer *const packer = &packing->packer;
    if (outcome == FILE_GONE) {
        job_note_gone(packer->job, item->path);
        const char *const slash = strchr(item->name, '/');
        path_put(packing->emptied, 0, slash ? item->name : "./");
        packing->emptied[slash ? slash - item->name + 1 : 2] = '\0';
    }
    if (outcome == FILE_TAKEN || outcome == FILE_GONE)
        return true;
    if (item->annotations->list_line > 0 && !packer->destination.output.failure)
        error_locate(error, item->annotations->list, item->annotations->list_line);
    packing->omitted = true;
    return outcome == FILE_UNREADABLE &&
           job_leave_out(packer->job, packer->request->files.keep_going, error);
}

static bool add_memberless(struct packer *packer, const struct table *table, struct error *error)
{
    const struct annotations *const told = &table->annotations;
    if ((told->type == ENTRY_DIRECTORY) != path_ends_in_slash(table->name))
        return fail(error, table->path, "a directory's name must end in a slash, and no other may");
    const struct entry entry = {.type = told->type,
                                .attributes = told->attributes,
                                .name = table->name,
                                .target = told->target};
    return (told->type != ENTRY_SYMLINK ||
            packer_claim_link(packer, table->name, table->path, error) == FILE_TAKEN) &&
           packer_describe(packer, entry, NULL, error);
}

static bool add_tabled_file(void *context, struct table *table, struct error *error)
{
    struct packing *const packing = context;
    const struct pack_request *const request = packing->packer.request;
    const enum entry_type type = table->annotations.type;
    packing->dropped_entries =
        packing->dropped_entries || (type != ENTRY_NONE && !request->preserve);
    if (type == ENTRY_SYMLINK || (type == ENTRY_DIRECTORY && table->code.size == 0)) {
        path_put(packing->emptied, 0, "./");
        packing->has_symlinks =
            packing->has_symlinks || (type == ENTRY_SYMLINK && request->preserve);
        return !request->preserve || add_memberless(&packing->packer, table, error);
    }
    const struct item item = {*table->path ? table->path : "-", table->name, &table->code,
                              &table->annotations};
    if (path_is_standard(item.path) && file_list_has_standard(&request->files))
        return fail(error, "standard input", "%s",
                    *table->path ? "cannot hold both the tables and their data; use huff-freq "
                                   "--spool, or huff-pack --table"
                                 : "the table has no #file line; to use it on other data, give it "
                                   "to --table");
    return archive_check_code(request->style, item.code, path_title(item.path), error) &&
           settle(packing, &item, add_item(packing, &item, error), error);
}

static enum file_outcome add_tables(void *context, const struct listed_file *file,
                                    struct error *error)
{
    struct packing *const packing = context;
    progress_expect(packing->packer.job->progress, 0);
    const struct table_reading reading = {.kind = TABLE_OF_CODES,
                                          .notify = packing->packer.job->notify,
                                          .visit = add_tabled_file,
                                          .context = packing,
                                          .omitted = &packing->omitted_earlier};
    return tables_read(file->path, &reading, error) ? FILE_TAKEN : FILE_FATAL;
}

static enum file_outcome add_data(void *context, const struct listed_file *file,
                                  struct error *error)
{
    struct packing *const packing = context;
    return add_item(packing, &(struct item){file->path, file->name, &packing->shared_code, NULL},
                    error);
}

/* The format has no archive without a member. */
static bool add_sole_directory(struct packer *packer, const char *name, struct error *error)
{
    uint64_t counts[SYMBOL_COUNT] = {0};
    struct code code;
    member_count_frame(counts, name);
    huffman_code(counts, &code);
    if (packer_claim(packer, name, name, error) != FILE_TAKEN ||
        packer_write(packer, &(struct member_input){name, name, &code, NULL, SINK_NOWHERE},
                     error) != FILE_TAKEN)
        return false;
    packer_keep(packer, name);
    return true;
}

static bool add_all(struct packing *packing, struct error *error)
{
    struct packer *const packer = &packing->packer;
    const struct pack_request *const request = packer->request;
    if (!file_list_visit(&request->files, request->table ? add_data : add_tables, packing,
                         packer->job, &packing->omitted, error))
        return false;
    if (packing->dropped_entries)
        packer->job->notify(NOTICE_WARNING, NULL,
                            "the tables hold modes, times or links, which only -p stores");
    if (packing->omitted_earlier)
        packer->job->notify(NOTICE_EARLIER_OMISSION, NULL, "huff-freq left some input out");
    const bool lacks_input =
        (packing->omitted || packing->omitted_earlier) && !packing->has_symlinks;
    return packer->has_member || lacks_input || !*packing->emptied ||
           add_sole_directory(packer, packing->emptied, error);
}

static bool pack(struct packing *packing, struct error *error)
{
    const struct pack_request *const request = packing->packer.request;
    if (request->table && (!table_read_sole_code(request->table, &packing->shared_code,
                                                 packing->packer.job->notify, error) ||
                           !archive_check_code(request->style, &packing->shared_code,
                                               path_title(request->table), error)))
        return false;
    if (!packer_open(&packing->packer, error))
        return false;
    if (add_all(packing, error))
        return packer_finish(&packing->packer, error);
    packer_abandon(&packing->packer);
    return false;
}

bool pack_archive(const struct pack_request *request, const struct job *job, struct error *error)
{
    struct packing *const packing = calloc(1, sizeof *packing);
    if (!packing)
        return fail_memory(error);
    packing->packer.request = request;
    packing->packer.job = job;
    const bool ok = pack(packing, error);
    leave_tree(packing);
    free(packing);
    return ok;
}
