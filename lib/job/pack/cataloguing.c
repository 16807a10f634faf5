#include "job/pack/cataloguing.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"

struct directory_record {
    struct attributes attributes;
    uint64_t identity; /* or 0 */
};

bool cataloguer_examine(struct cataloguer *cataloguer, const struct catalogued_input *input,
                        struct error *error)
{
    cataloguer->xattrs.size = 0;
    return !cataloguer->request->xattrs || input->file.fd == -1 ||
           xattrs_read(&cataloguer->xattrs, &input->file, path_title(input->path),
                       &cataloguer->warnings, error);
}

/* Gives nobody more than both directories did. If the owners differ, only we could read both. */
static void intersect(struct attributes *later, const struct attributes *earlier)
{
    later->mode &= earlier->mode | S_ISVTX;
    later->mode |= earlier->mode & S_ISVTX;
    if (later->group != earlier->group)
        later->mode = permissions_for_another_group((mode_t)later->mode) | (later->mode & S_ISVTX);
    if (later->owner != earlier->owner)
        later->owner = geteuid();
    later->extended = NULL;
}

/* Two directories can come to be stored under one name. In a restore, the later entry counts. */
static bool merge_directory(struct cataloguer *cataloguer, struct entry *entry,
                            const struct catalogued_input *input, struct error *error)
{
    struct stat status;
    const bool is_known = input->file.fd != -1 && fstatat(input->file.fd, ".", &status, 0) == 0;
    struct directory_record record = {entry->attributes, is_known ? file_identity(&status) : 0};
    const size_t size = strlen(entry->name);
    const uint64_t *const number = hash_table_find(&cataloguer->directories, entry->name, size);
    if (!number)
        return (hash_table_put(&cataloguer->directories, entry->name, size,
                               cataloguer->records.size / sizeof record) &&
                buffer_append(&cataloguer->records, &record, sizeof record)) ||
               fail_memory(error);
    struct directory_record *const earlier =
        (struct directory_record *)(void *)cataloguer->records.bytes + *number;
    if (is_known && earlier->identity == record.identity)
        return true;
    cataloguer->warnings.notify(NOTICE_WARNING, input->path,
                                "is merged with another directory as %s, with only the access that "
                                "both allow; -R stores paths as given",
                                SHOWN(entry->name));
    intersect(&entry->attributes, &earlier->attributes);
    *earlier = (struct directory_record){entry->attributes, 0};
    return true;
}

static void make_reproducible(struct attributes *attributes, int64_t latest_time)
{
    /* A set-ID bit must not come to give root's rights in place of another user's. */
    attributes->mode = permissions_for((mode_t)attributes->mode, attributes->owner,
                                       attributes->group, &(struct stat){.st_uid = 0, .st_gid = 0});
    attributes->owner = attributes->group = 0;
    if (attributes->seconds >= latest_time) {
        attributes->seconds = latest_time;
        attributes->nanoseconds = 0;
    }
}

bool cataloguer_add(struct cataloguer *cataloguer, struct entry entry,
                    const struct catalogued_input *input, struct error *error)
{
    const bool is_link = entry.type == ENTRY_SYMLINK;
    bool has_acl = input->file.fd == -1;
    mode_t mode = (mode_t)entry.attributes.mode;
    if (!is_link && input->file.fd != -1 && !permissions_without_acl(&input->file, &mode, &has_acl))
        return fail_errno(error, path_title(input->path));
    entry.attributes.mode = mode;
    audience_admit(&cataloguer->audience, input->path,
                   entry.type == ENTRY_FILE && !input->was_found,
                   is_link ? NULL : &entry.attributes, has_acl);
    entry.attributes.extended = cataloguer->xattrs.size > 0 ? cataloguer->xattrs.bytes : NULL;
    if (entry.attributes.extended && xattrs_are_privileged(entry.attributes.extended))
        audience_admit_nobody(&cataloguer->audience);
    if (entry.type == ENTRY_DIRECTORY && !merge_directory(cataloguer, &entry, input, error))
        return false;
    if (cataloguer->request->reproducible)
        make_reproducible(&entry.attributes, cataloguer->request->latest_time);
    return catalog_writer_add(&cataloguer->writer, entry, input->file.status, error);
}

void cataloguer_free(struct cataloguer *cataloguer)
{
    audience_free(&cataloguer->audience);
    catalog_writer_free(&cataloguer->writer);
    hash_table_free(&cataloguer->directories);
    free(cataloguer->xattrs.bytes);
    free(cataloguer->records.bytes);
}
