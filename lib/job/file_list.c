#include "job/file_list.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/walk.h"
#include "io/input.h"
#include "io/lines.h"
#include "table/table.h"

struct visiting {
    const struct file_list *files;
    file_visitor *visit;
    void *context;
    notify_fn *notify;

    /* In a tree, a name is the tree's own, followed by the path below the root. */
    size_t root_size, prefix_size;
    char name[PATH_SIZE];
};

bool file_list_has_standard(const struct file_list *files)
{
    for (size_t i = 0; i < files->operand_count; i++)
        if (path_is_standard(files->operands[i]))
            return true;
    return files->operand_count == 0 && !files->list;
}

static bool visit_found(void *context, const char *path, struct error *error)
{
    struct visiting *const visiting = context;
    if (!path_put(visiting->name, visiting->prefix_size, path + visiting->root_size))
        return fail_errno(error, path);
    const struct listed_file input = {path, visiting->name,
                                      path_ends_in_slash(path) ? FILE_EMPTY_DIRECTORY : FILE_FOUND};
    return !*input.name || visiting->visit(visiting->context, &input, error);
}

static bool visit_tree(struct visiting *visiting, const char *path, const char *name,
                       struct error *error)
{
    char root[PATH_SIZE];
    const size_t size = path_trimmed_size(path);
    if (!path_put(root, 0, path) || !path_put(root, size, ""))
        return fail_errno(error, path);

    if (!name)
        name = path_last(root);
    const bool has_prefix = *name && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
    visiting->prefix_size = has_prefix ? strlen(name) + 1 : 0;
    visiting->root_size = size + 1;
    if (!path_put(visiting->name, 0, name) || !path_put(visiting->name, strlen(name), "/") ||
        !path_put(root, size, "/"))
        return fail_errno(error, path);
    return walk_tree(&(struct walk){visit_found, visiting, visiting->notify}, root, error);
}

/* The status of what a path leads to or, if that is a link that leads nowhere, of the link. */
static bool examine(const char *path, struct stat *status)
{
    return stat(path, status) == 0 || (is_absence(errno) && lstat(path, status) == 0);
}

/* `name` is NULL for the usual one. */
static bool visit_path(struct visiting *visiting, const char *path, const char *name,
                       struct error *error)
{
    struct stat status;
    /* `-r *` is to be as safe as `-r .`, but a link that was named and leads somewhere is taken. */
    const bool examined =
        visiting->files->recursive && !path_is_standard(path) && path_descriptor(path) < 0;
    if (examined && !examine(path, &status))
        return fail_errno(error, path);
    if (examined && !S_ISREG(status.st_mode)) {
        if (S_ISDIR(status.st_mode))
            return visit_tree(visiting, path, name, error);
        walk_skip(visiting->notify, path, status.st_mode);
        return true;
    }
    const struct listed_file input = {path, name ? name : table_default_name(path), FILE_NAMED};
    return visiting->visit(visiting->context, &input, error);
}

/* A list saved on Windows has marks that are no part of a name, unless a file does have them. */
static const char *listed_path(struct lines *lines)
{
    char *const text = lines->text;
    const size_t mark = lines->number == 1 ? byte_order_mark_size(text) : 0;
    const bool has_cr = lines->ending == ENDS_IN_LF && *text && text[lines->size - 1] == '\r';
    if ((mark == 0 && !has_cr) || lstat(text, &(struct stat){0}) == 0 ||
        !(is_absence(errno) || errno == ENAMETOOLONG))
        return text;
    text[lines->size - has_cr] = '\0';
    return text + mark;
}

static bool visit_lines(struct visiting *visiting, struct lines *lines, struct error *error)
{
    while (lines_next(lines, error)) {
        if (!lines->text)
            return true;
        const char *const path = listed_path(lines);
        if (*path && !visit_path(visiting, path_literal(path), NULL, error))
            break;
    }
    return false;
}

static bool visit_list(struct visiting *visiting, struct error *error)
{
    const struct file_list *const files = visiting->files;
    struct lines *const lines = malloc(sizeof *lines);
    if (!lines)
        return fail_memory(error);
    bool ok =
        lines_open(lines, files->list, files->list_has_nuls ? ENDS_IN_NUL : ENDS_IN_LF, error);
    if (ok) {
        ok = visit_lines(visiting, lines, error);
        lines_close(lines);
    }
    free(lines);
    return ok;
}

bool file_list_visit(const struct file_list *files, file_visitor *visit, void *context,
                     const struct job *job, struct error *error)
{
    struct visiting visiting = {files, visit, context, job->notify, 0, 0, ""};
    const bool has_standard = file_list_has_standard(files);
    const bool implied = has_standard && files->operand_count == 0;
    const char *const *const paths = implied ? &(const char *){"-"} : files->operands;
    const size_t count = implied ? 1 : files->operand_count;
    if (job->progress && !files->list)
        progress_expect(job->progress, input_total_size(paths, count));

    for (size_t i = 0; i < count; i++) {
        const bool is_named = !has_standard || path_is_standard(paths[i]);
        if (!visit_path(&visiting, paths[i], is_named ? files->name : NULL, error))
            return false;
    }
    return !files->list || visit_list(&visiting, error);
}
