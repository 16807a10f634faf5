#include "job/unpack/directories.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "files/permissions.h"

/* What is done to a directory at the end of the run. */
enum final_step {
    LEAVE_AS_IS,
    LOCK_AGAIN, /* it was made writable for the run, and gets its old mode back */
    SET_ATTRIBUTES,
};

struct record {
    struct attributes attributes;
    uint64_t path_at, extended_at; /* offsets in the texts */
    uint32_t round;                /* in which it was last visited */
    enum final_step step;
    bool was_made;    /* by this run */
    bool may_be_gone; /* a file or a link may have replaced it */
};

static struct record *records_of(const struct directories *directories)
{
    return (struct record *)(void *)directories->records.bytes;
}

static struct record *find(const struct directories *directories, const char *path)
{
    const uint64_t *const number = hash_table_find(&directories->numbers, path, strlen(path));
    return number ? &records_of(directories)[*number] : NULL;
}

static struct record *find_or_add(struct directories *directories, const char *path)
{
    struct record *const known = find(directories, path);
    if (known)
        return known;
    const struct record fresh = {.path_at = temp_buffer_size(&directories->texts)};
    const size_t count = directories->records.size / sizeof fresh;
    if (!temp_buffer_append_text(&directories->texts, path, &(struct error){0}) ||
        !buffer_append(&directories->records, &fresh, sizeof fresh) ||
        !hash_table_put(&directories->numbers, path, strlen(path), count))
        return NULL;
    return &records_of(directories)[count];
}

static bool plan_attributes(struct directories *directories, struct record *record,
                            const struct attributes *attributes)
{
    const uint64_t at = temp_buffer_size(&directories->texts);
    if (attributes->extended &&
        !temp_buffer_append_text(&directories->texts, attributes->extended, &(struct error){0}))
        return false;
    record->attributes = *attributes;
    record->extended_at = at;
    record->step = SET_ATTRIBUTES;
    return true;
}

/*
 * While it is filled, a directory is open to its owner, and to nobody whom its final mode shuts
 * out.
 */
static mode_t working_mode(const struct directories *directories, const struct record *record,
                           mode_t present)
{
    if (record->step != SET_ATTRIBUTES)
        return present | S_IRWXU;
    mode_t final = (mode_t)record->attributes.mode;
    if (!directories->restoring.exact)
        final &= ~directories->restoring.umask;
    return (present & (final | ~PERMISSION_BITS)) | S_IRWXU;
}

bool directories_visit(struct directories *directories, const struct directory_visit *visit)
{
    struct record *const record = find_or_add(directories, visit->path);
    if (!record)
        return false;
    if (!visit->status) {
        record->was_made = true;
        record->step = LEAVE_AS_IS;
    }
    record->may_be_gone = false;
    if (visit->attributes && (visit->is_restored || record->was_made) &&
        !plan_attributes(directories, record, visit->attributes))
        return false;

    /* A new directory is open to its owner already, unless the umask took that away. */
    struct stat status = {.st_mode = S_IRWXU};
    if (visit->status)
        status = *visit->status;
    else if (directories->restoring.umask & S_IRWXU &&
             fstatat(visit->parent, visit->name, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return false;
    const mode_t present = status.st_mode & MODE_BITS;
    const mode_t working = working_mode(directories, record, present);
    const bool may_change = record->step == SET_ATTRIBUTES || record->was_made ||
                            (visit->may_unlock && status.st_uid == geteuid());
    if (working != present && may_change) {
        /* Even if its mode cannot be changed, the directory may well accept the members. */
        const bool has_changed = tree_change_mode(visit->parent, visit->name, working);
        if (!has_changed && !is_refusal(errno))
            attributes_report(directories->notify, NOTICE_FAILURE,
                              *visit->path ? visit->path : ".");
        if (has_changed && record->step == LEAVE_AS_IS) {
            record->step = LOCK_AGAIN;
            record->attributes = (struct attributes){.mode = present};
        }
    }
    record->round = directories->round;
    return true;
}

bool directories_was_visited(const struct directories *directories, const char *path)
{
    const struct record *const record = find(directories, path);
    return record && record->round == directories->round && !record->may_be_gone;
}

void directories_next_round(struct directories *directories)
{
    directories->round++;
}

void directories_may_go(struct directories *directories, const char *path)
{
    struct record *const record = find(directories, path);
    if (record)
        record->may_be_gone = true;
}

static bool apply(const struct record *record, struct restoring restoring, int fd, const char *path)
{
    if (record->step == LOCK_AGAIN)
        return fchmod(fd, (mode_t)record->attributes.mode) == 0;
    int failure = 0;
    /*
     * A directory made in a shared one inherits its set-group-ID bit. Without -p, that bit stays.
     */
    struct stat status;
    if (fstat(fd, &status) == 0)
        restoring.kept_bits = status.st_mode & S_ISGID;
    else
        permissions_note_error(&failure);
    /* It inherits a default ACL too. That goes, since a backup with --xattrs has the right one. */
    if (restoring.xattrs && !native_remove_default_acl(fd))
        permissions_note_error(&failure);
    if (!attributes_apply(&record->attributes, restoring, fd, path))
        permissions_note_error(&failure);
    errno = failure;
    return failure == 0;
}

/*
 * The directory is opened from its parent, and not entered. The tree leaves a directory through
 * "..", which the final mode may forbid.
 */
static void finish(const struct record *record, const char *path, struct tree *tree,
                   struct restoring restoring, notify_fn *notify)
{
    const int parent = tree_enter_parent(tree, path);
    const int fd = parent < 0 ? -1
                              : descriptor_open_at(parent, path_last(path),
                                                   O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (fd < 0 && record->may_be_gone && is_absence(errno))
        return;
    if (fd < 0 || !apply(record, restoring, fd, path)) {
        /* Another user's directory can be written to, but its attributes are not ours to set. */
        const bool is_refused = fd < 0 ? errno == EACCES : is_refusal(errno);
        attributes_report(notify, !record->was_made && is_refused ? NOTICE_WARNING : NOTICE_FAILURE,
                          path);
    }
    descriptor_discard(fd);
}

void directories_finish(struct directories *directories, struct tree *tree)
{
    notify_fn *const notify = directories->notify;
    struct temp_buffer *const texts = &directories->texts;
    struct buffer extended = {0};
    hash_table_free(&directories->numbers);
    for (size_t i = directories->records.size / sizeof(struct record); i-- > 0;) {
        struct record *const record = &records_of(directories)[i];
        const bool has_extended = record->attributes.extended;
        char path[PATH_SIZE];
        struct error error;
        if (record->step == LEAVE_AS_IS)
            continue;
        if (!temp_buffer_read_text(texts, &record->path_at, path, sizeof path, &error) ||
            (has_extended &&
             !temp_buffer_read_long_text(texts, &record->extended_at, &extended, &error))) {
            notify(NOTICE_FAILURE, NULL, "%s", error.text);
            continue;
        }
        record->attributes.extended = has_extended ? extended.bytes : NULL;
        finish(record, *path ? path : ".", tree, directories->restoring, notify);
    }
    free(directories->records.bytes);
    free(extended.bytes);
    temp_buffer_free(texts);
}
