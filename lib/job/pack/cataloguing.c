#include "job/pack/cataloguing.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"

/* A directory that has been stored, in case another comes to have the same name. */
struct directory_record {
    struct attributes attributes;
    uint64_t identity; /* 0 if it is unknown, or if this is a merger of several */
};

static void read_acl(struct cataloguer *cataloguer, const struct catalogued_input *input,
                     int *failure)
{
    if (input->is_symlink ||
        permissions_without_acl(&input->file, &cataloguer->allowed_bits, &cataloguer->has_acl))
        return;
    cataloguer->acl_error = errno;
    permissions_note_failure(failure);
}

bool cataloguer_examine(struct cataloguer *cataloguer, const struct catalogued_input *input,
                        struct error *error)
{
    const char *const title = path_title(input->path);
    cataloguer->xattrs.size = 0;
    cataloguer->allowed_bits = MODE_BITS;
    cataloguer->has_acl = input->file.fd == -1;
    cataloguer->acl_error = 0;
    if (!cataloguer->request->preserve || input->file.fd == -1)
        return true;

    int failure = 0;
    read_acl(cataloguer, input, &failure);
    if (cataloguer->request->xattrs && !xattrs_read(&cataloguer->xattrs, &input->file, title,
                                                    &cataloguer->warnings, &failure, error))
        return false;
    if (failure == 0)
        return true;
    error_set(error, title, "cannot read its extended attributes: %s", strerror(failure));
    error->advice = "--keep-going stores it without them";
    if (!cataloguer->request->files.keep_going)
        return false;
    cataloguer->warnings.notify(NOTICE_OMISSION, NULL, "%s; stored without them%s", error->text,
                                cataloguer->acl_error ? ", and with no access for its group" : "");
    return true;
}

/* If the ACL could not be read, the group bits may only be its mask, and so cannot be stored. */
static void apply_acl(struct cataloguer *cataloguer, struct attributes *attributes,
                      const char *path)
{
    const int cause = cataloguer->acl_error;
    if (cause != 0 && is_refusal(cause) && attributes->mode & S_IRWXG)
        cataloguer->warnings.notify(NOTICE_WARNING, path_title(path),
                                    "cannot read its ACL: %s; stored with no access for its group",
                                    strerror(cause));
    attributes->mode &= cataloguer->allowed_bits;
}

/*
 * Narrows the later directory's attributes so that nobody gets more access than both directories
 * gave. If their owners differ, the user who makes the backup becomes the owner, as the only one
 * who is known to be able to read both.
 */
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

/*
 * Two directories, such as a/conf and b/conf, can be stored under one name. A restore gives the
 * merged directory the attributes of the later entry, so that entry must be safe for both.
 */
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

static void make_reproducible(struct cataloguer *cataloguer, struct attributes *attributes,
                              const char *path)
{
    const int64_t latest_time = cataloguer->request->latest_time;
    /* A set-ID bit must not come to give root's rights in place of another user's. */
    const mode_t mode =
        permissions_for((mode_t)attributes->mode, attributes->owner, attributes->group,
                        &(struct stat){.st_uid = 0, .st_gid = 0});
    if (mode != attributes->mode && !cataloguer->has_dropped_set_id) {
        cataloguer->warnings.notify(NOTICE_WARNING, path_title(path),
                                    "--reproducible drops its set-ID bit, since the owner and "
                                    "group become 0; others like it go unreported");
        cataloguer->has_dropped_set_id = true;
    }
    attributes->mode = mode;
    attributes->owner = attributes->group = 0;
    if (attributes->seconds >= latest_time) {
        attributes->seconds = latest_time;
        attributes->nanoseconds = 0;
    }
}

bool cataloguer_add(struct cataloguer *cataloguer, struct entry entry,
                    const struct catalogued_input *input, struct error *error)
{
    apply_acl(cataloguer, &entry.attributes, input->path);
    audience_admit(&cataloguer->audience, input->path,
                   entry.type == ENTRY_FILE && !input->was_found,
                   input->is_symlink ? NULL : &entry.attributes, cataloguer->has_acl);
    entry.attributes.extended = cataloguer->xattrs.size > 0 ? cataloguer->xattrs.bytes : NULL;
    if (entry.attributes.extended && xattrs_are_privileged(entry.attributes.extended))
        audience_admit_nobody(&cataloguer->audience);
    if (entry.type == ENTRY_DIRECTORY && !merge_directory(cataloguer, &entry, input, error))
        return false;
    if (cataloguer->request->reproducible)
        make_reproducible(cataloguer, &entry.attributes, input->path);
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
