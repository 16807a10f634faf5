#include "job/pack/input_file.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>

#include "base/decimal.h"
#include "base/descriptor.h"
#include "base/native.h"
#include "huffman/label.h"
#include "io/input.h"
#include "job/pack/changing_file.h"

/*
 * Whether huff-freq found the input by walking a tree, as opposed to being given its name. Such a
 * file is opened from the root of that tree, through no symlink, in case the tree has changed
 * since.
 */
static bool is_found(const struct input_file *input)
{
    return input->annotations && input->annotations->root_size > 0;
}

void input_root_leave(struct input_root *root)
{
    if (*root->path)
        tree_close(&root->tree);
    root->path[0] = '\0';
}

/* Like tree_enter, for the directory that holds a found input, or for the input if it is one. */
static int enter_found(struct input_root *root, const struct input_file *input)
{
    const size_t size = (size_t)MIN(input->annotations->root_size, strlen(input->path));
    const uint64_t identity = input->annotations->root_identity;
    if (strlen(root->path) != size || strncmp(root->path, input->path, size) != 0 ||
        root->identity != identity) {
        input_root_leave(root);
        char path[PATH_SIZE];
        memcpy(path, input->path, size);
        path[size] = '\0';
        if (!tree_reopen(&root->tree, path, identity))
            return -1;
        path_put(root->path, 0, path);
        root->identity = identity;
    }
    return tree_enter_parent(&root->tree, input->path + size);
}

static int open_found(struct input_root *root, const struct input_file *input)
{
    const int directory = enter_found(root, input);
    const char *const name = path_ends_in_slash(input->path) ? "." : path_last(input->path);
    return directory < 0
               ? -1
               : descriptor_open_at(directory, name,
                                    O_RDONLY | O_NOFOLLOW | O_NONBLOCK | native_no_atime_flag());
}

static struct catalogued_input catalogued(const struct input_file *input,
                                          const struct source *source)
{
    return (struct catalogued_input){
        input->path, is_found(input), false, {source->fd, NULL, &source->status}};
}

static enum file_outcome open_input(const struct new_archive *archive, struct input_root *root,
                                    const struct input_file *input, struct source *source,
                                    struct error *error)
{
    /* A FIFO that has been counted has no writer left, and opening it would wait for one. */
    const int flags = (input->annotations ? O_NONBLOCK : 0) | native_no_atime_flag();
    const int fd =
        is_found(input) ? open_found(root, input) : input_open(input->path, flags, error);
    if (fd < 0 && is_found(input) && found_file_is_gone())
        return FILE_GONE;
    if (fd < 0 && is_found(input))
        (void)fail_errno(error, input->path);
    return fd >= 0 && input_adopt_source(source, fd, input->path,
                                         workers_history(archive->job->workers), error)
               ? FILE_TAKEN
               : FILE_UNREADABLE;
}

static enum file_outcome check_kind(const struct input_file *input, const struct source *source,
                                    struct error *error)
{
    const bool is_directory = S_ISDIR(source->status.st_mode);
    if (is_found(input) && !S_ISREG(source->status.st_mode) && !path_ends_in_slash(input->path))
        return FILE_GONE;
    const bool is_lost = !is_directory && input->annotations && !is_rereadable(&source->status);
    if (is_directory && !path_ends_in_slash(input->name))
        error_set(error, source->name, "%s", strerror(EISDIR));
    else if (!is_directory && path_ends_in_slash(input->name))
        error_set(error, source->name, "only a directory's name may end in a slash");
    else if (is_lost && input->annotations->is_seen)
        error_set(error, source->name, "file changed: it is no longer a regular file");
    else if (is_lost && !path_is_standard(input->path))
        error_set(error, source->name,
                  "cannot be read a second time; use huff-freq --spool, or huff-pack --table");
    else
        return FILE_TAKEN;
    return FILE_UNREADABLE;
}

static enum file_outcome write_as_coded(struct new_archive *archive, const struct input_file *input,
                                        const struct member_input *member, struct error *error)
{
    const enum file_outcome outcome = new_archive_write(archive, member, error);
    const uint8_t byte = archive->writer.content.stuck_on;
    if (outcome != FILE_TAKEN || !archive->writer.content.stuck)
        return outcome;
    error_set(error, member->subject, "%sbyte %u %s has no code; " COMPLETE_ADVICE,
              input->annotations ? "file changed since it was counted, or has the wrong table: "
                                 : "",
              byte, LABEL(byte));
    char place[sizeof " (offset )" + DECIMAL_MAX_SIZE];
    snprintf(place, sizeof place, " (offset %" PRIu64 ")", archive->writer.content.size);
    error_append(error, place);
    return FILE_FATAL;
}

/*
 * Adds the member's entry. Its attributes come from the table, unless the file has changed since.
 */
static bool describe_member(struct new_archive *archive, const struct input_file *input,
                            const struct source *source, bool changed, struct error *error)
{
    const bool is_told = !changed && input->annotations && input->annotations->type != ENTRY_NONE;
    struct entry entry = {
        .type = S_ISDIR(source->status.st_mode) ? ENTRY_DIRECTORY : ENTRY_FILE,
        .attributes = is_told ? input->annotations->attributes : attributes_of(&source->status),
        .name = input->name,
    };
    const struct catalogued_input described = catalogued(input, source);
    new_archive_locate(archive, &entry);
    return cataloguer_add(&archive->cataloguer, entry, &described, error);
}

static enum file_outcome write_input(struct new_archive *archive, const struct input_file *input,
                                     struct source *source, struct error *error)
{
    const struct member_input member = {source->name, input->name, input->code,
                                        S_ISDIR(source->status.st_mode) ? NULL : source,
                                        SINK_NOWHERE};
    bool changed = false;
    job_watch(archive->job, source);
    const enum file_outcome outcome =
        member.content && input->annotations && input->annotations->is_seen
            ? changing_file_write(archive, &member, &input->annotations->seen, &changed, error)
            : write_as_coded(archive, input, &member, error);
    if (outcome == FILE_FATAL)
        return outcome;
    if (outcome == FILE_UNREADABLE &&
        (!archive->is_tentative || !archive->request->files.keep_going ||
         new_archive_take_back(archive)))
        return outcome;
    if (outcome == FILE_UNREADABLE)
        archive->job->notify(NOTICE_OMISSION, NULL, "%s; its member ends after %" PRIu64 " bytes",
                             error->text, archive->writer.content.size);
    new_archive_keep(archive, input->name);
    return !archive->request->preserve || describe_member(archive, input, source, changed, error)
               ? FILE_TAKEN
               : FILE_FATAL;
}

static enum file_outcome add_source(struct new_archive *archive, const struct input_file *input,
                                    struct source *source, struct error *error)
{
    const enum self_input self = destination_compare(&archive->destination, &source->status);
    if (self == SELF_PRECIOUS)
        return (void)fail(error, source->name, "is both an input and the output"), FILE_FATAL;
    if (self == SELF) {
        archive->job->notify(NOTICE_DETAIL, source->name, "is the archive itself; skipped");
        return FILE_TAKEN;
    }
    const struct catalogued_input described = catalogued(input, source);
    enum file_outcome outcome = check_kind(input, source, error);
    if (outcome == FILE_TAKEN && !cataloguer_examine(&archive->cataloguer, &described, error))
        outcome = FILE_UNREADABLE;
    if (outcome == FILE_TAKEN)
        outcome = new_archive_claim(archive, input->name, source->name, error);
    return outcome == FILE_TAKEN ? write_input(archive, input, source, error) : outcome;
}

enum file_outcome input_file_describe(struct new_archive *archive, struct input_root *root,
                                      const struct input_file *input, struct error *error)
{
    const struct annotations *const told = input->annotations;
    const bool is_link = told->type == ENTRY_SYMLINK;
    if (is_link == path_ends_in_slash(input->name))
        return (void)fail(error, input->path,
                          "a directory's name must end in a slash, and no other may"),
               FILE_FATAL;
    const int opened = is_found(input) || is_link
                           ? -1
                           : descriptor_open(input->path, native_search_flag() | O_DIRECTORY);
    struct catalogued_input described = {
        input->path, is_found(input), is_link, {opened, ".", NULL}};
    if (is_found(input))
        described.file = (struct file_ref){enter_found(root, input),
                                           is_link ? path_last(input->path) : ".", NULL};
    else if (is_link)
        described.file = (struct file_ref){AT_FDCWD, input->path, NULL};
    /* If it has vanished or become unreadable since it was counted, it is stored as it was then. */
    if (described.file.fd == -1 && !is_absence(errno) && errno != EACCES)
        return (void)fail_errno(error, input->path), FILE_UNREADABLE;

    const struct entry entry = {.type = told->type,
                                .attributes = told->attributes,
                                .name = input->name,
                                .target = told->target};
    enum file_outcome outcome =
        cataloguer_examine(&archive->cataloguer, &described, error) ? FILE_TAKEN : FILE_UNREADABLE;
    if (outcome == FILE_TAKEN && is_link)
        outcome = new_archive_claim_link(archive, input->name, input->path, error);
    if (outcome == FILE_TAKEN && !cataloguer_add(&archive->cataloguer, entry, &described, error))
        outcome = FILE_FATAL;
    descriptor_discard(opened);
    return outcome;
}

enum file_outcome input_file_pack(struct new_archive *archive, struct input_root *root,
                                  const struct input_file *input, struct error *error)
{
    struct source source;
    enum file_outcome outcome = open_input(archive, root, input, &source, error);
    if (outcome != FILE_TAKEN)
        return outcome;
    outcome = add_source(archive, input, &source, error);
    input_close_source(&source);
    return outcome;
}
