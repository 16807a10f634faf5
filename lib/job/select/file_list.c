#include "job/select/file_list.h"

#include <fcntl.h>

#include "base/descriptor.h"
#include "io/input.h"
#include "job/select/linked_operands.h"
#include "job/select/screening.h"
#include "table/table.h"

struct visiting {
    const struct file_list *files;
    file_visitor *visit;
    void *context;
    const struct job *job;
    bool omitted;
    const struct list_line *line;
    size_t given_at; /* where what the user gave starts in the current path, after any directory */
    size_t above_size; /* how much of what the user gave lies above the stored name */
    struct screening screening;
    struct linked_operands links;

    /*
     * With -R, a file that is reached twice is stored once. Two paths mean the same file if they
     * give the same name and have the same base: the directory that the name is relative to. So
     * these map each name so far to the identity of its base. A mount point that --one-file-system
     * stored but did not enter is kept apart, since it must still be walked if it is an operand
     * too.
     */
    struct hash_table reached, mount_points;
    uint64_t base; /* of the current operand */

    /* The name of a file that a walk finds is the root's name, and then its path below the root. */
    struct walk walk;
    size_t prefix_size;
    char name[PATH_SIZE];

    /*
     * A directory that is named without -r needs a member of its own only if nothing in it is
     * stored. It is held back until the next name shows that, as it does in the output of find.
     */
    char held_path[PATH_SIZE], held_name[PATH_SIZE];
};

bool file_list_has_standard(const struct file_list *files)
{
    for (size_t i = 0; i < files->operand_count; i++)
        if (path_is_standard(files->operands[i]))
            return true;
    return files->operand_count == 0 && !files->list;
}

bool found_file_is_gone(void)
{
    /* ENXIO and EOPNOTSUPP are what opening a socket gives. */
    return is_absence(errno) || errno == ENXIO || errno == EOPNOTSUPP;
}

/* Deals with what came of a file, and tells a walk how to go on. */
static enum visit settle(struct visiting *visiting, const char *path, enum file_outcome outcome,
                         struct error *error)
{
    if (outcome == FILE_TAKEN || outcome == FILE_FATAL)
        return outcome == FILE_TAKEN ? VISIT_DONE : VISIT_FAILED;
    if (outcome == FILE_GONE && visiting->files->tolerates_change) {
        job_note_gone(visiting->job, path);
        return VISIT_GONE;
    }
    if (visiting->line)
        error_locate(error, visiting->line->list, visiting->line->number);
    visiting->omitted = true;
    return job_leave_out(visiting->job, visiting->files->keep_going, error) ? VISIT_PRUNED
                                                                            : VISIT_FAILED;
}

static enum visit settle_errno(struct visiting *visiting, const char *path, bool may_be_gone,
                               struct error *error)
{
    const bool gone = may_be_gone && found_file_is_gone();
    (void)fail_errno(error, path);
    return settle(visiting, path, gone ? FILE_GONE : FILE_UNREADABLE, error);
}

static bool is_skipped(const struct visiting *visiting, enum file_kind kind)
{
    return kind == KIND_SPECIAL || (kind == KIND_SYMLINK && !visiting->files->keeps_links);
}

static enum visit hand_over(struct visiting *visiting, const struct listed_file *file,
                            struct error *error)
{
    if (is_skipped(visiting, file->kind)) {
        visiting->job->notify(NOTICE_WARNING, file->path, "%s skipped",
                              file->kind == KIND_SYMLINK ? "symlink" : "special file");
        return VISIT_DONE;
    }
    if (!member_check_name(file->name, path_title(file->path), error))
        return settle(visiting, file->path, FILE_UNREADABLE, error);
    const enum file_outcome outcome = visiting->visit(visiting->context, file, error);
    if (outcome == FILE_TAKEN && visiting->files->recursive && visiting->files->keeps_links &&
        !linked_operands_note(&visiting->links, file, visiting->given_at))
        return (void)fail_memory(error), VISIT_FAILED;
    return settle(visiting, file->path, outcome, error);
}

/* Hands over the directory that is held back, if there is one. `next` is NULL at the end. */
static bool release_held(struct visiting *visiting, const struct listed_file *next,
                         struct error *error)
{
    const size_t size = strlen(visiting->held_name);
    const bool holds_next = next && next->kind != KIND_SYMLINK && next->kind != KIND_SPECIAL &&
                            strncmp(next->name, visiting->held_name, size) == 0;
    const struct listed_file held = {visiting->held_path, visiting->held_name,
                                     holds_next ? KIND_DIRECTORY : KIND_EMPTY_DIRECTORY, NULL,
                                     NULL};
    const bool ok = !*held.path || hand_over(visiting, &held, error) != VISIT_FAILED;
    visiting->held_path[0] = '\0';
    return ok;
}

static bool is_in(const struct hash_table *names, const char *name, uint64_t base)
{
    const uint64_t *const found = hash_table_find(names, name, strlen(name));
    return found && *found == base;
}

/* Hands the file over, unless it has been reached before, or must be held back. */
static enum visit offer(struct visiting *visiting, const struct listed_file *file,
                        struct error *error)
{
    /* A symlink that a walk skips is still followed if it is named. */
    const bool is_final = !is_skipped(visiting, file->kind) || !file->walk;
    if (visiting->files->relative && file->kind != KIND_EMPTIED_DIRECTORY) {
        if (is_in(&visiting->reached, file->name, visiting->base))
            return VISIT_PRUNED;
        const bool was_stored = is_in(&visiting->mount_points, file->name, visiting->base);
        const bool is_mount = file->walk && file->walk->is_at_mount;
        if (is_final && !hash_table_put(is_mount ? &visiting->mount_points : &visiting->reached,
                                        file->name, strlen(file->name), visiting->base))
            return (void)fail_memory(error), VISIT_FAILED;
        if (was_stored)
            return VISIT_DONE;
    }
    if (!release_held(visiting, file, error))
        return VISIT_FAILED;
    if (file->kind != KIND_DIRECTORY || file->walk)
        return hand_over(visiting, file, error);
    path_put(visiting->held_path, 0, file->path);
    path_put(visiting->held_name, 0, file->name);
    return VISIT_DONE;
}

static bool name_found(struct visiting *visiting, const char *path)
{
    return path_put(visiting->name, visiting->prefix_size, path + visiting->walk.root_size);
}

static bool is_excluded(const struct visiting *visiting, const char *path, const char *name)
{
    const struct exclusions *const exclusions = visiting->files->exclusions;
    const char *const given = path + visiting->given_at;
    if (exclusions_match(exclusions, name))
        return true;
    if (strcmp(given, name) == 0 || path_is_standard(path))
        return false;
    return exclusions_match_path(exclusions, given, visiting->line ? 0 : visiting->above_size);
}

static bool wants_found(void *context, const char *path)
{
    struct visiting *const visiting = context;
    return !name_found(visiting, path) || !is_excluded(visiting, path, visiting->name);
}

static enum visit visit_found(void *context, const char *path, enum file_kind kind,
                              struct error *error)
{
    struct visiting *const visiting = context;
    if (kind == KIND_OUT_OF_REACH || !name_found(visiting, path))
        return settle_errno(visiting, path, path[visiting->walk.root_size], error);
    return offer(visiting,
                 &(struct listed_file){path, visiting->name, kind, &visiting->walk, visiting->line},
                 error);
}

static bool visit_directory(struct visiting *visiting, const char *path, const char *name,
                            struct error *error)
{
    char *const root = visiting->walk.path;
    const size_t size = path_trimmed_size(path);
    if (!path_put(root, 0, path) || !path_put(root, size, ""))
        return settle_errno(visiting, path, false, error) != VISIT_FAILED;
    if (!name)
        name = path_last(root);
    const bool has_prefix = *name && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
    visiting->prefix_size = has_prefix ? strlen(name) + 1 : 0;
    if (!path_put(visiting->name, 0, name) || !path_put(visiting->name, strlen(name), "/") ||
        !path_put(root, size, "/"))
        return settle_errno(visiting, path, false, error) != VISIT_FAILED;
    visiting->name[visiting->prefix_size] = '\0';

    if (exclusions_match(visiting->files->exclusions, visiting->name) ||
        is_in(&visiting->reached, visiting->name, visiting->base))
        return true;
    if (visiting->files->recursive)
        return walk_tree(&visiting->walk, error);
    enum marking marking = UNMARKED;
    if (!markers_examine(visiting->walk.markers, AT_FDCWD, root, &marking))
        return settle_errno(visiting, path, false, error) != VISIT_FAILED;
    if (marking == MARKED_BY_NAME)
        return true;
    return offer(visiting, &(struct listed_file){root, visiting->name, KIND_DIRECTORY, NULL, NULL},
                 error) != VISIT_FAILED;
}

/*
 * For -R: the name is what follows any directory of -C, leading slash or last "..", and the base is
 * the directory that the part before that leads to.
 */
static bool make_relative(struct visiting *visiting, const char *path, char name[PATH_SIZE])
{
    struct stat status;
    if (!path_put(name, 0, path))
        return false;
    size_t base_size = MAX(visiting->given_at, (size_t)(*path == '/'));
    for (const char *dots = path + visiting->given_at; (dots = strstr(dots, "..")); dots++)
        if ((dots == path || dots[-1] == '/') && (!dots[2] || dots[2] == '/'))
            base_size = (size_t)(dots + 2 - path);
    name[base_size] = '\0';
    if (stat(base_size > 0 ? name : ".", &status) != 0)
        return false;
    visiting->base = file_identity(&status);
    visiting->above_size = base_size - visiting->given_at;
    path_confine(name, path + visiting->given_at);
    return true;
}

/*
 * Finds what kind of file an operand is. Without -r or -R, `status` stays that of a regular file,
 * so that FIFOs and devices are read too. With either, special files are skipped, since `-r *` must
 * be as safe as `-r .`, and a symlink is followed unless links are kept. A symlink that leads
 * nowhere counts as a link, except where it would have been read and links are not kept.
 */
static bool examine(const struct file_list *files, const char *path, struct stat *status)
{
    const bool takes_trees = files->recursive || files->relative;
    if (takes_trees && files->keeps_links)
        return lstat(path, status) == 0;
    if (takes_trees)
        return stat(path, status) == 0 || (is_absence(errno) && lstat(path, status) == 0);
    struct stat link;
    if (files->keeps_links && stat(path, &link) != 0 && is_absence(errno) &&
        lstat(path, &link) == 0)
        *status = link;
    return true;
}

/* Makes the path to open from one that the user gave, by putting any directory of -C before it. */
static bool locate(struct visiting *visiting, const char *given, char path[PATH_SIZE])
{
    const char *const directory = visiting->files->directory;
    const bool is_relative = directory && *given && *given != '/' && !path_is_standard(given);
    visiting->given_at = is_relative ? path_trimmed_size(directory) + 1 : 0;
    return (!is_relative ||
            (path_put(path, 0, directory) && path_put(path, visiting->given_at - 1, "/"))) &&
           path_put(path, visiting->given_at, given);
}

/* Visits an operand, or a line of the list. `name` is that of --name, or NULL. */
static bool visit_path(struct visiting *visiting, const char *given, const char *name,
                       struct error *error)
{
    const struct file_list *const files = visiting->files;
    char path[PATH_SIZE];
    if (!locate(visiting, given, path))
        return settle_errno(visiting, given, false, error) != VISIT_FAILED;
    const bool is_descriptor = path_is_standard(path) || path_descriptor(path) >= 0;
    char relative[PATH_SIZE];
    visiting->above_size = path_size_above_last(given);
    visiting->base++; /* matches no earlier base, unless make_relative sets it */
    if (files->relative && !name && !is_descriptor) {
        if (!make_relative(visiting, path, relative))
            return settle_errno(visiting, path, false, error) != VISIT_FAILED;
        name = relative;
    }
    const char *const file_name = name ? name : table_default_name(path);
    if (is_excluded(visiting, path, file_name)) {
        if (!visiting->line)
            screening_warn_if_lost(&visiting->screening, path, given);
        return true;
    }
    bool is_marked = false;
    if (visiting->line && !screening_check_markers(&visiting->screening, path, given, &is_marked))
        return settle_errno(visiting, path, false, error) != VISIT_FAILED;
    if (is_marked)
        return true;

    struct stat status = {.st_mode = S_IFREG};
    if (!is_descriptor && !examine(files, path, &status))
        return settle_errno(visiting, path, false, error) != VISIT_FAILED;
    if (S_ISDIR(status.st_mode))
        return visit_directory(visiting, path, name, error);
    if (!is_descriptor && !visiting->line)
        screening_warn_if_spared(&visiting->screening, path, given);
    const struct listed_file file = {path, file_name, file_kind(status.st_mode), NULL,
                                     visiting->line};
    return offer(visiting, &file, error) != VISIT_FAILED;
}

/* A CR, a blank or a byte-order mark is trimmed from the line, unless a file has just that name. */
static bool visit_line(void *context, const struct list_line *line, struct error *error)
{
    struct visiting *const visiting = context;
    char *path = line->text;
    char located[PATH_SIZE];
    for (char *trimmed = NULL;
         *path && !visiting->files->list_has_nuls &&
         !(locate(visiting, path_literal(path), located) && may_exist(located)) &&
         (trimmed = list_line_trim(line, path));)
        path = trimmed;
    visiting->line = line;
    const bool ok = !*path || visit_path(visiting, path_literal(path), NULL, error);
    visiting->line = NULL;
    return ok;
}

static bool visit_all(struct visiting *visiting, struct error *error)
{
    const struct file_list *const files = visiting->files;
    const bool has_standard = file_list_has_standard(files);
    const bool implied = has_standard && files->operand_count == 0;
    const char *const *const paths = implied ? &(const char *){"-"} : files->operands;
    const size_t count = implied ? 1 : files->operand_count;
    if (visiting->job->progress && !files->list && !files->directory)
        progress_expect(visiting->job->progress, input_total_size(paths, count));

    for (size_t i = 0; i < count; i++) {
        const bool is_named = !has_standard || path_is_standard(paths[i]);
        if (!visit_path(visiting, paths[i], is_named ? files->name : NULL, error))
            return false;
    }
    return (!files->list || list_file_read(files->list, files->list_has_nuls, NUL_ADVICE,
                                           visit_line, visiting, error)) &&
           release_held(visiting, NULL, error);
}

bool file_list_visit(const struct file_list *files, file_visitor *visit, void *context,
                     const struct job *job, bool *omitted, struct error *error)
{
    struct visiting visiting = {
        .files = files,
        .visit = visit,
        .context = context,
        .job = job,
        .screening = {.exclusions = files->exclusions, .notify = job->notify},
        .walk = {.wants = wants_found,
                 .visit = visit_found,
                 .context = &visiting,
                 .markers = files->exclusions ? &files->exclusions->markers : NULL,
                 .one_file_system = files->one_file_system}};
    /* If the directory of -C is missing, so is every input, and even --keep-going fails. */
    struct stat status;
    if (files->directory && stat(files->directory, &status) != 0)
        return fail_errno(error, files->directory);
    const bool ok = visit_all(&visiting, error);
    if (ok)
        linked_operands_warn(&visiting.links, job->notify);
    linked_operands_free(&visiting.links);
    screening_free(&visiting.screening);
    hash_table_free(&visiting.reached);
    hash_table_free(&visiting.mount_points);
    *omitted = *omitted || visiting.omitted;
    return ok;
}
