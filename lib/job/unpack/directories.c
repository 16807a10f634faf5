#include "job/unpack/directories.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/permissions.h"

enum final_step { LEAVE_AS_MADE, LOCK_AGAIN, SET_ATTRIBUTES };

/* Attributes, with the extended ones moved to the directories' texts. */
struct kept_attributes {
    struct attributes plain;
    uint64_t extended_at;
};

struct record {
    struct kept_attributes attributes;
    uint64_t path_at;
    uint32_t path_size;
    enum final_step step;
    bool was_made; /* by this run */
    bool may_be_gone;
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

static bool keep(struct directories *directories, struct kept_attributes *kept,
                 const struct attributes *attributes)
{
    struct error error;
    *kept = (struct kept_attributes){*attributes, temp_buffer_size(&directories->texts)};
    return !attributes->extended ||
           temp_buffer_append_text(&directories->texts, attributes->extended, &error);
}

/* What this fills in lasts until its next call. */
static bool recall(struct directories *directories, struct kept_attributes kept,
                   struct attributes *attributes, struct error *error)
{
    *attributes = kept.plain;
    if (!attributes->extended)
        return true;
    const bool ok = temp_buffer_read_long_text(&directories->texts, &kept.extended_at,
                                               &directories->extended, error);
    attributes->extended = ok ? directories->extended.bytes : NULL;
    return ok;
}

/* Returns the path's record, or NULL with errno set. */
static struct record *plan(struct directories *directories, const char *path, enum final_step step,
                           const struct attributes *attributes)
{
    struct error error;
    const struct record fresh = {.path_at = temp_buffer_size(&directories->texts),
                                 .path_size = (uint32_t)strlen(path)};
    const size_t count = directories->records.size / sizeof fresh;
    if (!find(directories, path) &&
        !(temp_buffer_append_text(&directories->texts, path, &error) &&
          buffer_append(&directories->records, &fresh, sizeof fresh) &&
          hash_table_put(&directories->numbers, path, strlen(path), count)))
        return NULL;
    struct record *const record = find(directories, path);
    record->step = step;
    return !attributes || keep(directories, &record->attributes, attributes) ? record : NULL;
}

/* A directory that cannot be entered here is only treated as one that the catalog lacks. */
static void index_catalog(struct directories *directories, struct catalog *catalog)
{
    struct catalog_cursor cursor = {0};
    struct error error;
    hash_table_free(&directories->described);
    directories->attributes.size = 0;
    for (const struct entry *entry = NULL;
         catalog_next(catalog, &cursor, &entry, &error) && entry;) {
        char path[PATH_SIZE];
        struct kept_attributes kept;
        const char *const name = path_stripped(entry->name, directories->stripped);
        const size_t number = directories->attributes.size / sizeof kept;
        if (entry->type == ENTRY_DIRECTORY && *name && (!path_confine(path, name) || *path) &&
            keep(directories, &kept, &entry->attributes) &&
            buffer_append(&directories->attributes, &kept, sizeof kept))
            hash_table_put(&directories->described, path, strlen(path), number);
    }
    catalog_rewind(&cursor);
}

const struct attributes *directories_look_up(struct directories *directories,
                                             const struct member *member, const char *path)
{
    if (!member->entry)
        return NULL;
    if (directories->catalog_key != member->catalog->serial)
        index_catalog(directories, member->catalog);
    directories->catalog_key = member->catalog->serial;
    const uint64_t *const number = hash_table_find(&directories->described, path, strlen(path));
    if (!number)
        return NULL;
    struct error error;
    const struct kept_attributes *const all = (void *)directories->attributes.bytes;
    recall(directories, all[*number], &directories->found, &error);
    return &directories->found;
}

bool directories_note_made(struct directories *directories, const char *path,
                           const struct attributes *attributes)
{
    struct record *const record =
        plan(directories, path, attributes ? SET_ATTRIBUTES : LEAVE_AS_MADE, attributes);
    if (record)
        record->was_made = true;
    return record;
}

bool directories_restore(struct directories *directories, const char *path, int fd,
                         const struct attributes *attributes, struct restoring restoring,
                         bool keeps)
{
    const struct record *const record = find(directories, path);
    const bool was_made = record && record->was_made;
    if (keeps && !was_made)
        return true;
    struct stat status;
    if (!(was_made && record->step == SET_ATTRIBUTES) && fstat(fd, &status) == 0) {
        const mode_t final =
            (mode_t)attributes->mode & (restoring.exact ? MODE_BITS : ~restoring.umask);
        const mode_t mode = (status.st_mode & MODE_BITS & (final | ~PERMISSION_BITS)) | S_IRWXU;
        if (mode != (status.st_mode & MODE_BITS))
            fchmodat(fd, ".", mode, 0);
    }
    return plan(directories, path, SET_ATTRIBUTES, attributes);
}

void directories_unlock(struct directories *directories, const char *path, int fd)
{
    struct stat status;
    if (!*path || find(directories, path) || fstat(fd, &status) != 0 || status.st_mode & S_IWUSR ||
        status.st_uid != geteuid())
        return;
    const struct attributes attributes = attributes_of(&status);
    if (plan(directories, path, LOCK_AGAIN, &attributes))
        fchmodat(fd, ".", (status.st_mode & MODE_BITS) | S_IWUSR, 0);
}

void directories_may_go(struct directories *directories, const char *path)
{
    struct record *const record = find(directories, path);
    if (record)
        record->may_be_gone = true;
}

/* A path is longer than that of any directory on its way. */
static int longest_first(const void *first, const void *second)
{
    const struct record *const a = first;
    const struct record *const b = second;
    return a->path_size != b->path_size ? (a->path_size > b->path_size ? -1 : 1)
                                        : (a->path_at < b->path_at ? -1 : 1);
}

static bool apply(enum final_step step, const struct attributes *attributes,
                  struct restoring restoring, int fd, const char *path)
{
    struct stat status;
    if (step == LOCK_AGAIN)
        return fchmod(fd, (mode_t)attributes->mode) == 0;
    if (fstat(fd, &status) != 0)
        return false;
    /* A shared directory hands its set-group-id bit down, and that is not the catalog's to take. */
    restoring.kept_bits = status.st_mode & S_ISGID;
    return attributes_apply(attributes, restoring, fd, path);
}

static void finish(struct directories *directories, const struct record *record, struct tree *tree,
                   struct restoring restoring, notify_fn *notify)
{
    char path[PATH_SIZE];
    struct attributes attributes;
    struct error error;
    if (!temp_buffer_read_text(&directories->texts, &(uint64_t){record->path_at}, path, &error) ||
        !recall(directories, record->attributes, &attributes, &error)) {
        notify(NOTICE_FAILURE, NULL, "%s", error.text);
        return;
    }
    const int entered = tree_enter(tree, path, strlen(path));
    if (entered < 0 && record->may_be_gone && is_absence(errno))
        return;
    const int fd = entered < 0 ? -1 : descriptor_open_at(entered, ".", O_RDONLY | O_DIRECTORY);
    /* Another user's directory can be written to, but its attributes are not ours to set. */
    if (fd < 0 || !apply(record->step, &attributes, restoring, fd, *path ? path : "."))
        attributes_report(notify,
                          !record->was_made && errno == EPERM ? NOTICE_WARNING : NOTICE_FAILURE,
                          *path ? path : ".");
    descriptor_discard(fd);
}

void directories_finish(struct directories *directories, struct tree *tree,
                        struct restoring restoring, notify_fn *notify)
{
    struct record *const records = records_of(directories);
    const size_t count = directories->records.size / sizeof *records;
    hash_table_free(&directories->numbers);
    hash_table_free(&directories->described);
    free(directories->attributes.bytes);
    if (count > 0)
        qsort(records, count, sizeof *records, longest_first);
    for (size_t i = 0; i < count; i++)
        if (records[i].step != LEAVE_AS_MADE)
            finish(directories, &records[i], tree, restoring, notify);
    free(records);
    free(directories->extended.bytes);
    temp_buffer_free(&directories->texts);
}
