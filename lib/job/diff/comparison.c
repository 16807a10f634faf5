#include "job/diff/comparison.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "job/diff/content.h"
#include "job/diff/extras.h"

struct comparison {
    struct comparison_request request;
    const struct job *job;
    struct tree tree;
    struct tree link_targets; /* a second view of the tree */
    struct verdicts verdicts;
    struct extras extras;
    struct buffer xattrs;

    /* The file that was looked at last. */
    char path[PATH_SIZE];
    int directory;
    struct stat status;
    bool is_fresh; /* it was looked at for its content, and has yet to be judged */

    bool compares_content; /* of the member that is being read */
    unsigned early;        /* what has been found of that member */
    struct content_check content;
};

struct comparison *comparison_begin(struct comparison_request request, struct selection *selection,
                                    const struct stat *archive, const struct job *job,
                                    struct error *error)
{
    struct comparison *const comparison = calloc(1, sizeof *comparison);
    if (!comparison || !tree_open(&comparison->tree, request.directory)) {
        (void)fail_errno(error, request.directory);
        free(comparison);
        return NULL;
    }
    tree_share(&comparison->link_targets, &comparison->tree);
    comparison->request = request;
    comparison->job = job;
    comparison->extras = (struct extras){.request = &comparison->request,
                                         .selection = selection,
                                         .verdicts = &comparison->verdicts,
                                         .notify = job->notify,
                                         .archive = *archive};
    extras_begin(&comparison->extras);
    comparison->content.fd = -1;
    return comparison;
}

void comparison_free(struct comparison *comparison)
{
    if (!comparison)
        return;
    content_check_abandon(&comparison->content);
    free(comparison->xattrs.bytes);
    extras_free(&comparison->extras);
    verdicts_free(&comparison->verdicts);
    tree_leave(&comparison->link_targets);
    tree_close(&comparison->tree);
    free(comparison);
}

/* Finds where extraction would put a name. False if it would pass over it. */
static bool find_path(const struct comparison *comparison, const char *name, char path[PATH_SIZE])
{
    const char *const stripped = path_stripped(member_title(name), comparison->request.stripped);
    path_confine(path, stripped);
    return *stripped;
}

static const char *title_of(const struct comparison *comparison)
{
    return *comparison->path ? comparison->path : ".";
}

/* The file's name in the directory that holds it. */
static const char *name_of(const struct comparison *comparison)
{
    return path_last(title_of(comparison));
}

static unsigned report_unreadable(const struct comparison *comparison, int cause)
{
    comparison->job->notify(NOTICE_FAILURE, title_of(comparison), "cannot be compared: %s",
                            strerror(cause));
    return DIFFERENCE_UNKNOWN;
}

/* Examines the file at the current path. Returns 0 if it is there, and has that type. */
static unsigned look(struct comparison *comparison, mode_t type)
{
    comparison->directory = tree_enter_parent(&comparison->tree, comparison->path);
    if (comparison->directory < 0 || fstatat(comparison->directory, name_of(comparison),
                                             &comparison->status, AT_SYMLINK_NOFOLLOW) != 0)
        return is_absence(errno) ? DIFFERENCE_MISSING : report_unreadable(comparison, errno);
    return (comparison->status.st_mode & S_IFMT) == type ? 0 : DIFFERENCE_TYPE;
}

static mode_t type_of(const struct member *member, const char *path)
{
    if (member->entry && member->entry->type == ENTRY_SYMLINK)
        return S_IFLNK;
    return !*path || path_ends_in_slash(member->name) ? S_IFDIR : S_IFREG;
}

struct sink comparison_content(struct comparison *comparison, const struct member *member)
{
    comparison->is_fresh = false;
    comparison->compares_content = find_path(comparison, member->name, comparison->path) &&
                                   type_of(member, comparison->path) == S_IFREG;
    if (!comparison->compares_content)
        return SINK_NOWHERE;
    /* Looking comes first, since merely opening a device can have effects. */
    comparison->early = look(comparison, S_IFREG);
    if (comparison->early != 0)
        return SINK_NOWHERE;
    const int fd = tree_open_file(&comparison->tree, comparison->path);
    if (fd < 0 || fstat(fd, &comparison->status) != 0)
        comparison->early = report_unreadable(comparison, errno);
    else if (!S_ISREG(comparison->status.st_mode))
        comparison->early = DIFFERENCE_TYPE;
    if (comparison->early == 0)
        return content_check_begin(&comparison->content, fd);
    descriptor_discard(fd);
    return SINK_NOWHERE;
}

bool comparison_end_content(struct comparison *comparison, struct error *error)
{
    if (!comparison->compares_content)
        return true;
    if (comparison->early == 0) {
        content_check_end(&comparison->content);
        if (comparison->content.failure != 0)
            comparison->early = report_unreadable(comparison, comparison->content.failure);
        else if (comparison->content.differs)
            comparison->early = DIFFERENCE_CONTENT;
    }
    comparison->is_fresh = true;
    return verdicts_set_early(&comparison->verdicts, comparison->path, comparison->early, error);
}

static unsigned compare_symlink(const struct comparison *comparison, const char *stored)
{
    char target[NAME_MAX_SIZE + 1];
    const ssize_t size =
        readlinkat(comparison->directory, name_of(comparison), target, sizeof target);
    if (size < 0)
        return report_unreadable(comparison, errno);
    const bool is_same =
        (size_t)size == strlen(stored) && memcmp(target, stored, (size_t)size) == 0;
    return is_same ? 0 : DIFFERENCE_LINK;
}

/* If the target is missing, that is a difference of the target's, and none of the link's. */
static unsigned compare_hard_link(struct comparison *comparison, const char *target)
{
    struct stat status;
    const int directory = tree_enter_parent(&comparison->link_targets, target);
    if (directory < 0 || fstatat(directory, path_last(target), &status, AT_SYMLINK_NOFOLLOW) != 0)
        return is_absence(errno) ? 0 : report_unreadable(comparison, errno);
    return same_file(&status, &comparison->status) ? 0 : DIFFERENCE_LINK;
}

/* A catalog has the mode that a file would have without its ACL. Only the group bits can differ. */
static unsigned compare_mode(const struct comparison *comparison, uint32_t stored)
{
    mode_t mode = comparison->status.st_mode & MODE_BITS;
    const struct file_ref file = {comparison->directory, name_of(comparison), NULL};
    const bool only_group_differs = mode != stored && ((mode ^ stored) & ~(mode_t)S_IRWXG) == 0;
    if (only_group_differs && !permissions_without_acl(&file, &mode, &(bool){false}) &&
        !is_refusal(errno))
        return report_unreadable(comparison, errno);
    return mode == stored ? 0 : DIFFERENCE_MODE;
}

static unsigned compare_xattrs(struct comparison *comparison, const char *stored)
{
    const struct file_ref file = {comparison->directory, name_of(comparison), NULL};
    int failure = 0;
    struct error error;
    if (!xattrs_read(&comparison->xattrs, &file, title_of(comparison), NULL, &failure, &error)) {
        /* If memory is not the cause, the file has more attributes than a catalog can hold. */
        return error.is_out_of_memory ? report_unreadable(comparison, ENOMEM) : DIFFERENCE_XATTRS;
    }
    if (failure != 0)
        return report_unreadable(comparison, failure);
    return xattrs_match(comparison->xattrs.bytes, stored) ? 0 : DIFFERENCE_XATTRS;
}

/* The file has been looked at, and has the entry's type. */
static unsigned compare_entry(struct comparison *comparison, const struct entry *entry,
                              const char *link_target)
{
    const struct attributes *const stored = &entry->attributes;
    const struct attributes actual = attributes_of(&comparison->status);
    unsigned differences = entry->type == ENTRY_SYMLINK ? compare_symlink(comparison, entry->target)
                                                        : compare_mode(comparison, stored->mode);
    if (*link_target)
        differences |= compare_hard_link(comparison, link_target);
    if (actual.owner != stored->owner || actual.group != stored->group)
        differences |= DIFFERENCE_OWNER;
    if (entry->type != ENTRY_DIRECTORY &&
        (actual.seconds != stored->seconds || actual.nanoseconds != stored->nanoseconds))
        differences |= DIFFERENCE_TIME;
    if (comparison->request.xattrs)
        differences |= compare_xattrs(comparison, stored->extended);
    return differences;
}

static unsigned find_differences(struct comparison *comparison, const struct member *member,
                                 const struct verdict *verdict)
{
    const mode_t type = type_of(member, verdict->path);
    const unsigned early =
        type == S_IFREG ? verdicts_early(&comparison->verdicts, verdict->path) : 0;
    if (type == S_IFREG && (!member->entry || early & ~(unsigned)DIFFERENCE_CONTENT))
        return early;
    const bool has_looked =
        type == S_IFREG && comparison->is_fresh && strcmp(comparison->path, verdict->path) == 0;
    path_put(comparison->path, 0, verdict->path);
    const unsigned absent = has_looked ? 0 : look(comparison, type);
    comparison->is_fresh = false;
    if (absent != 0 || !member->entry)
        return absent;
    return early | compare_entry(comparison, member->entry, verdict->link_target);
}

/* Whether this is the directory whose contents --strip-components moves to the top. */
static bool becomes_top(const struct comparison *comparison, const char *name)
{
    return path_ends_in_slash(name) && *path_stripped(name, comparison->request.stripped - 1);
}

bool comparison_judge(struct comparison *comparison, const struct member *member,
                      struct error *error)
{
    char path[PATH_SIZE];
    char link_target[PATH_SIZE];
    const bool has_path = find_path(comparison, member->name, path);
    if (comparison->request.finds_extras && (has_path || becomes_top(comparison, member->name)) &&
        !extras_note(&comparison->extras, member, path, error))
        return false;
    if (!has_path)
        return true;
    link_target[0] = '\0';
    if (member->entry && member->entry->type == ENTRY_HARD_LINK)
        find_path(comparison, member->entry->target, link_target);
    struct verdict verdict = {path, type_of(member, path) == S_IFDIR, 0, link_target};
    verdict.differences = find_differences(comparison, member, &verdict);
    return verdicts_add(&comparison->verdicts, &verdict, error);
}

bool comparison_report(struct comparison *comparison, bool is_complete, struct error *error)
{
    if (is_complete && comparison->request.finds_extras &&
        !extras_find(&comparison->extras, &comparison->tree, error))
        return false;
    return verdicts_print(&comparison->verdicts, comparison->job, error);
}
