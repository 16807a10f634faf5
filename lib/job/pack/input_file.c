#include "job/pack/input_file.h"

#include <fcntl.h>
#include <inttypes.h>

#include "base/descriptor.h"
#include "huffman/label.h"
#include "io/input.h"
#include "job/pack/changing_file.h"

static bool is_found(const struct item *item)
{
    return item->annotations && item->annotations->root_size > 0;
}

void item_root_leave(struct item_root *root)
{
    if (*root->path)
        tree_close(&root->tree);
    root->path[0] = '\0';
}

static int open_found(struct item_root *root, const struct item *item)
{
    const size_t size = (size_t)MIN(item->annotations->root_size, strlen(item->path));
    const uint64_t identity = item->annotations->root_identity;
    if (strlen(root->path) != size || strncmp(root->path, item->path, size) != 0 ||
        root->identity != identity) {
        item_root_leave(root);
        char path[PATH_SIZE];
        memcpy(path, item->path, size);
        path[size] = '\0';
        if (!tree_reopen(&root->tree, path, identity))
            return -1;
        path_put(root->path, 0, path);
        root->identity = identity;
    }
    if (!path_ends_in_slash(item->path))
        return tree_open_file(&root->tree, item->path + size);
    const int directory = tree_enter_parent(&root->tree, item->path + size);
    return directory < 0 ? -1 : descriptor_open_at(directory, ".", O_RDONLY);
}

static enum file_outcome open_item(const struct packer *packer, struct item_root *root,
                                   const struct item *item, struct source *source,
                                   struct error *error)
{
    /* A FIFO that has been counted has no writer left, and opening it would wait for one. */
    const int fd = is_found(item)
                       ? open_found(root, item)
                       : input_open(item->path, item->annotations ? O_NONBLOCK : 0, error);
    if (fd < 0 && is_found(item) && found_file_is_gone())
        return FILE_GONE;
    if (fd < 0 && is_found(item))
        (void)fail_errno(error, item->path);
    return fd >= 0 && input_adopt_source(source, fd, item->path,
                                         workers_history(packer->job->workers), error)
               ? FILE_TAKEN
               : FILE_UNREADABLE;
}

static enum file_outcome check_kind(const struct item *item, const struct source *source,
                                    struct error *error)
{
    const bool is_directory = S_ISDIR(source->status.st_mode);
    if (is_found(item) && !S_ISREG(source->status.st_mode) && !path_ends_in_slash(item->path))
        return FILE_GONE;
    const bool is_lost = !is_directory && item->annotations && !is_rereadable(&source->status);
    if (is_directory && !path_ends_in_slash(item->name))
        error_set(error, source->name, "%s", strerror(EISDIR));
    else if (!is_directory && path_ends_in_slash(item->name))
        error_set(error, source->name, "only a directory's name may end in a slash");
    else if (is_lost && item->annotations->is_seen)
        error_set(error, source->name, "file changed: it is no longer a regular file");
    else if (is_lost && !path_is_standard(item->path))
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

enum file_outcome item_pack(struct packer *packer, struct item_root *root, const struct item *item,
                            struct error *error)
{
    struct source source;
    enum file_outcome outcome = open_item(packer, root, item, &source, error);
    if (outcome != FILE_TAKEN)
        return outcome;
    outcome = add_source(packer, item, &source, error);
    input_close_source(&source);
    return outcome;
}
