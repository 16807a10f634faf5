#include "job/unpack/directories.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "files/permissions.h"

struct record {
    struct attributes attributes;
    uint64_t path_at;
    uint32_t path_size;
    enum directory_plan plan;
};

static struct record *records_of(const struct directories *directories)
{
    return (struct record *)(void *)directories->records.bytes;
}

enum directory_plan directories_plan_of(const struct directories *directories, const char *path)
{
    const uint64_t *const number = hash_table_find(&directories->numbers, path, strlen(path));
    return number ? records_of(directories)[*number].plan : DIRECTORY_UNKNOWN;
}

bool directories_plan(struct directories *directories, const char *path, enum directory_plan plan,
                      struct attributes attributes, struct error *error)
{
    const uint64_t *const number = hash_table_find(&directories->numbers, path, strlen(path));
    if (number) {
        records_of(directories)[*number].plan = plan;
        records_of(directories)[*number].attributes = attributes;
        return true;
    }
    const struct record record = {attributes, temp_buffer_size(&directories->paths),
                                  (uint32_t)strlen(path), plan};
    const size_t count = directories->records.size / sizeof record;
    return temp_buffer_append_text(&directories->paths, path, error) &&
           ((buffer_append(&directories->records, &record, sizeof record) &&
             hash_table_put(&directories->numbers, path, strlen(path), count)) ||
            fail_memory(error));
}

/* A path is longer than that of any directory on its way. */
static int longest_first(const void *first, const void *second)
{
    const struct record *const a = first;
    const struct record *const b = second;
    return a->path_size != b->path_size ? (a->path_size > b->path_size ? -1 : 1)
                                        : (a->path_at < b->path_at ? -1 : 1);
}

static bool apply(const struct record *record, struct restoring restoring, int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return false;
    /* A shared directory hands its set-group-id bit down, and that is not the catalog's to take. */
    restoring.kept_bits = status.st_mode & S_ISGID;
    if (record->plan == DIRECTORY_PRIVATE)
        return fchmod(fd, (PERMISSION_BITS & ~restoring.umask) | restoring.kept_bits) == 0;
    if (record->plan == DIRECTORY_UNLOCKED)
        return fchmod(fd, (mode_t)record->attributes.mode) == 0;
    return attributes_apply(&record->attributes, restoring, fd);
}

static void carry_out(const struct directories *directories, const struct record *record,
                      struct tree *tree, struct restoring restoring, notify_fn *notify)
{
    char path[PATH_SIZE];
    struct error error;
    if (!temp_buffer_read_text(&directories->paths, &(uint64_t){record->path_at}, path, &error)) {
        notify(NOTICE_FAILURE, NULL, "%s", error.text);
        return;
    }
    const int entered = tree_enter(tree, path, strlen(path));
    const int fd = entered < 0 ? -1 : descriptor_open_at(entered, ".", O_RDONLY | O_DIRECTORY);
    if (fd < 0 || !apply(record, restoring, fd))
        notify(record->plan == DIRECTORY_ADOPTED && errno == EPERM ? NOTICE_WARNING
                                                                   : NOTICE_FAILURE,
               *path ? path : ".", NOT_RESTORED ": %s", strerror(errno));
    descriptor_discard(fd);
}

void directories_finish(struct directories *directories, struct tree *tree,
                        struct restoring restoring, bool opens_private, notify_fn *notify)
{
    struct record *const records = records_of(directories);
    const size_t count = directories->records.size / sizeof *records;
    hash_table_free(&directories->numbers);
    if (count > 0)
        qsort(records, count, sizeof *records, longest_first);
    for (size_t i = 0; i < count; i++)
        if (records[i].plan > DIRECTORY_PRIVATE ||
            (records[i].plan == DIRECTORY_PRIVATE && opens_private))
            carry_out(directories, &records[i], tree, restoring, notify);
    free(records);
    temp_buffer_free(&directories->paths);
}
